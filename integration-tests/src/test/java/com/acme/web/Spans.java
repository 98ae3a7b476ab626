package com.acme.web;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.io.PrintWriter;

/** OpenTelemetry's SDK, with no exporter. */
final class Spans {
  private Spans() {}

  static void around(Runnable body, PrintWriter ids) {
    SpanProcessor processor = SimpleSpanProcessor.create(SpanExporter.composite());
    Span span =
        SdkTracerProvider.builder()
            .addSpanProcessor(processor)
            .build()
            .get("test")
            .spanBuilder("work")
            .startSpan();
    try (Scope scope = span.makeCurrent()) {
      body.run();
    }
    ids.print(span.getSpanContext().getTraceId() + " " + span.getSpanContext().getSpanId());
  }
}
