package dev.auditknot.agent.capture.async;

import org.jspecify.annotations.Nullable;

/** Kotlin's coroutines, as the agent sees them without their classes. */
public interface Continuations {
  /** A continuation that tells how the function ended, and then resumes the caller's. */
  Object watch(Object caller, Completion completion);

  /** If this is the state of a function that was given a watching continuation: its completion. */
  @Nullable Completion completionBehind(Object continuation);

  /** Whether this result only says that the function has suspended. */
  boolean isSuspension(@Nullable Object result);
}
