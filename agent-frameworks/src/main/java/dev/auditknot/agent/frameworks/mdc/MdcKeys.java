package dev.auditknot.agent.frameworks.mdc;

import dev.auditknot.agent.context.Trace;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The keys under which tracers put their ids. */
public final class MdcKeys {
  private MdcKeys() {}

  /** Tries OpenTelemetry's keys, then Micrometer's. */
  public static @Nullable Trace traceIn(
      Function<String, @Nullable String> context, @Nullable Trace last) {
    Trace trace = at(context, "trace_id", "span_id", last);
    return trace == null ? at(context, "traceId", "spanId", last) : trace;
  }

  private static @Nullable Trace at(
      Function<String, @Nullable String> context,
      String traceKey,
      String spanKey,
      @Nullable Trace last) {
    String traceId = context.apply(traceKey);
    return traceId == null ? null : Trace.of(traceId, context.apply(spanKey), last);
  }
}
