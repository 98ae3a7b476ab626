package dev.auditknot.agent.context;

import org.jspecify.annotations.Nullable;

/** An integration that knows the current thread's span. */
public interface TraceSource {
  /**
   * Null where there is none.
   *
   * @param last this thread's last, for {@link Trace#of}
   */
  @Nullable Trace trace(@Nullable Trace last);
}
