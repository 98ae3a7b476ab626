package dev.auditknot.agent.capture;

import org.jspecify.annotations.Nullable;

/** One audited method, as its advice sees it. */
public final class CallSite {
  CallSite() {}

  /** Begins a call. */
  public @Nullable Object enter(@Nullable Object self, @Nullable Object @Nullable [] arguments) {
    return null;
  }

  /** Ends a call, and gives what the caller is to get. */
  public @Nullable Object exit(
      @Nullable Object token,
      @Nullable Object self,
      @Nullable Object result,
      @Nullable Throwable thrown) {
    return result;
  }
}
