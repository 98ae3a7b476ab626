package com.acme;

import dev.auditknot.Audited;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.context.Scope;
import org.apache.logging.log4j.ThreadContext;
import org.slf4j.MDC;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Adds one source of the trace after another, each of which comes before the last. */
public class OnLibraries {
  @Audited(action = "work")
  static void work() {}

  @Audited(action = "mono")
  static Mono<String> mono(Mono<String> result) {
    return result;
  }

  @Audited(action = "flux")
  static Flux<Integer> flux() {
    return Flux.range(1, 3);
  }

  public static void main(String[] arguments) {
    ThreadContext.put("traceId", "1".repeat(32));
    ThreadContext.put("spanId", "1".repeat(16));
    work();
    MDC.put("trace_id", "2".repeat(32));
    MDC.put("span_id", "2".repeat(16));
    work();
    SpanContext span =
        SpanContext.create(
            "3".repeat(32), "3".repeat(16), TraceFlags.getSampled(), TraceState.getDefault());
    try (Scope scope = Span.wrap(span).makeCurrent()) {
      work();
    }
    ThreadContext.clearAll();
    MDC.clear();

    mono(Mono.defer(() -> Mono.error(new SecurityException()))).onErrorReturn("").block();
    mono(Mono.error(new IllegalStateException())).onErrorReturn("").block();
    flux().blockLast();
  }
}
