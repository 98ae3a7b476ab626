package dev.auditknot.agent.bridge;

import org.jspecify.annotations.Nullable;

/** What stands behind the number of one woven method. */
public interface Site {
  /** Gives the token that {@link #exit} gets. */
  @Nullable Object enter(@Nullable Object self, @Nullable Object @Nullable [] arguments);

  /** Gives what the caller is to get. */
  @Nullable Object exit(
      @Nullable Object token,
      @Nullable Object self,
      @Nullable Object result,
      @Nullable Throwable thrown);
}
