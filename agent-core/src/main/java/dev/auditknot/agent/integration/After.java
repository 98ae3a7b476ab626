package dev.auditknot.agent.integration;

import org.jspecify.annotations.Nullable;

/** What a {@link Hook} does when its method is left, by whatever way. */
public interface After {
  void run(@Nullable Object result, @Nullable Throwable thrown);
}
