package dev.auditknot.trail.query;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.trail.read.JsonValue;
import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A value as it was typed, which does not say whether it is a string, a number or a word. */
final class TypedValue {
  /** Bounds the work on a number; no writer makes a longer one than a text may be. */
  private static final int MAX_NUMBER_LENGTH = 2048;

  private final byte[] text;
  private final @Nullable BigDecimal number;

  /** Whether a whole number can equal it only by having the same text. */
  private final boolean canonical;

  private TypedValue(byte[] text, @Nullable BigDecimal number) {
    this.text = text;
    this.number = number;
    canonical = new String(text, UTF_8).matches("-?[1-9]\\d*");
  }

  static TypedValue of(String value) {
    return new TypedValue(value.getBytes(UTF_8), number(value));
  }

  boolean isAt(byte[] line, int at) {
    if (line[at] == '"') {
      return JsonValue.isString(line, at, text);
    }
    int end = JsonValue.end(line, at);
    if (Arrays.equals(line, at, end, text, 0, text.length)) {
      return true;
    } else if (line[at] == '[') {
      return isInList(line, at, end);
    } else if (number == null || line[at] > '9' || end - at > MAX_NUMBER_LENGTH) {
      return false;
    }
    if (canonical && isWhole(line, at, end)) {
      return false;
    }
    BigDecimal found = number(new String(line, at, end - at, US_ASCII));
    return found != null && found.compareTo(number) == 0;
  }

  private static boolean isWhole(byte[] line, int from, int to) {
    for (int at = from; at < to; at++) {
      if (line[at] == '.' || line[at] > '9') {
        return false;
      }
    }
    return true;
  }

  private boolean isInList(byte[] line, int list, int end) {
    for (int at = list + 1; at < end - 1; at = JsonValue.end(line, at) + 1) {
      if (isAt(line, at)) {
        return true;
      }
    }
    return false;
  }

  private static @Nullable BigDecimal number(String text) {
    try {
      return new BigDecimal(text);
    } catch (NumberFormatException e) {
      return null;
    }
  }
}
