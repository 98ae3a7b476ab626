package dev.auditknot.agent.integration;

import org.jspecify.annotations.Nullable;

/**
 * An {@link After} that gives the method's caller another result. The method's declared return type
 * must be one that some integration {@linkplain Integration#replaces replaces}.
 */
public interface Replacement extends After {
  /** Runs unless the method has thrown or returned null. */
  Object replace(Object result);

  @Override
  default void run(@Nullable Object result, @Nullable Throwable thrown) {}
}
