package dev.auditknot.agent.capture.encode;

import org.jspecify.annotations.Nullable;

/** A trace id of 32 and a span id of 16 lowercase hex digits. */
public record Trace(String traceId, @Nullable String spanId) {
  static final int WEIGHT_BYTES = 256;
}
