package dev.auditknot.agent.context.hook;

import org.jspecify.annotations.Nullable;

/** What the agent does around one method of a framework. It runs on the application's threads. */
public interface Hook {
  /** Runs when the method is left, by whatever way. */
  interface After {
    void run(@Nullable Object result, @Nullable Throwable thrown);
  }

  /** Runs when the method is entered. Gives null if there is nothing to do afterwards. */
  @Nullable After before(Object self, @Nullable Object[] arguments);
}
