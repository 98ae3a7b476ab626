package dev.auditknot.agent.context;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A trace id of 32 and a span id of 16 lowercase hex digits. */
public record Trace(String traceId, @Nullable String spanId) {
  static final int WEIGHT_BYTES = 256;
  private static final int TRACE_DIGITS = 32;
  private static final int SPAN_DIGITS = 16;
  private static final int TRACEPARENT_CHARS = 55;

  /** The caller's trace and span, or null unless the header is as W3C Trace Context has it. */
  public static @Nullable Trace ofTraceparent(@Nullable String header) {
    if (header == null || header.length() < TRACEPARENT_CHARS) {
      return null;
    }
    String[] parts = header.split("-", 5);
    boolean wellFormed =
        parts.length >= 4
            && isHex(parts[0], 2)
            && !parts[0].equals("ff")
            && (parts.length == 4 || !parts[0].equals("00"))
            && isId(parts[1], TRACE_DIGITS)
            && isId(parts[2], SPAN_DIGITS)
            && isHex(parts[3], 2);
    return wellFormed ? new Trace(parts[1], parts[2]) : null;
  }

  /**
   * A trace id of 64 bits, as some tracers have, is padded with zeros.
   *
   * @param last is given back if it has these ids, which spares checking them for each call
   */
  public static @Nullable Trace of(
      @Nullable Object traceId, @Nullable Object spanId, @Nullable Trace last) {
    if (last != null && last.traceId.equals(traceId) && Objects.equals(last.spanId, spanId)) {
      return last;
    }
    if (!(traceId instanceof String given)) {
      return null;
    }
    String padded = given.length() == SPAN_DIGITS ? "0".repeat(SPAN_DIGITS) + given : given;
    String trace = padded.toLowerCase(Locale.ROOT);
    String span = spanId instanceof String text ? text.toLowerCase(Locale.ROOT) : "";
    return isId(trace, TRACE_DIGITS)
        ? new Trace(trace, isId(span, SPAN_DIGITS) ? span : null)
        : null;
  }

  /** All zeros stands for no id. */
  private static boolean isId(String text, int digits) {
    int zeros = 0;
    while (zeros < text.length() && text.charAt(zeros) == '0') {
      zeros++;
    }
    return zeros < digits && isHex(text, digits);
  }

  private static boolean isHex(String text, int digits) {
    boolean hex = text.length() == digits;
    for (int i = 0; hex && i < digits; i++) {
      char c = text.charAt(i);
      hex = (c >= '0' && c <= '9') || (c >= 'a' && c <= 'f');
    }
    return hex;
  }
}
