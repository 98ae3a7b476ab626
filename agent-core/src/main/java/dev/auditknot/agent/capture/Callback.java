package dev.auditknot.agent.capture;

import org.jspecify.annotations.Nullable;

/** An integration for a type of last parameter through which a method tells how it has ended. */
public interface Callback {
  /** Gives the method's argument, which tells the completion and then the caller's callback. */
  Object watch(Object callback, Completion completion);

  /** The completion of the call that is entered again with this callback; null for a new call. */
  @Nullable Completion resumed(Object callback) throws ReflectiveOperationException;

  /** Whether a method that returns this has ended, and will not use its callback. */
  boolean hasEnded(@Nullable Object result);
}
