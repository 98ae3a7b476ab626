package dev.auditknot.agent.frameworks.opentelemetry;

import dev.auditknot.agent.context.Trace;
import dev.auditknot.agent.context.TraceSource;
import dev.auditknot.agent.integration.Integration;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import org.jspecify.annotations.Nullable;

/** Asking for a span before the storage has loaded would fix it before it is configured. */
@Integration(
    title = "OpenTelemetry",
    anchor = "io.opentelemetry.api.trace.Span",
    awaits = "io.opentelemetry.context.LazyStorage",
    editions = "io.opentelemetry=io.opentelemetry.javaagent.shaded.io.opentelemetry")
final class OpenTelemetry implements TraceSource {
  @Override
  public @Nullable Trace trace(@Nullable Trace last) {
    SpanContext span = Span.current().getSpanContext();
    return span.isValid() ? Trace.of(span.getTraceId(), span.getSpanId(), last) : null;
  }
}
