package dev.auditknot.trail.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A growing array of UTF-8 JSON with the format's escaping. Appending allocates nothing for plain
 * text and whole numbers, and the bytes can be hashed where they lie. One thread owns a buffer.
 */
public final class JsonBuffer {
  private static final int REPLACEMENT = 0xfffd;

  private byte[] bytes;
  private int length;

  public JsonBuffer(int initialCapacity) {
    bytes = new byte[initialCapacity];
  }

  public int length() {
    return length;
  }

  /** The backing array, valid until the next append. */
  public byte[] array() {
    return bytes;
  }

  public byte[] toByteArray() {
    return Arrays.copyOf(bytes, length);
  }

  /** Forgets everything after the first {@code newLength} bytes. */
  public void truncate(int newLength) {
    length = newLength;
  }

  /** Appends JSON that was encoded before. */
  public JsonBuffer raw(byte[] encoded) {
    return raw(encoded, encoded.length);
  }

  JsonBuffer raw(JsonBuffer encoded) {
    return raw(encoded.bytes, encoded.length);
  }

  private JsonBuffer raw(byte[] encoded, int count) {
    reserve(count);
    System.arraycopy(encoded, 0, bytes, length, count);
    length += count;
    return this;
  }

  /** Appends one ASCII character of JSON syntax. */
  public JsonBuffer ascii(char syntax) {
    reserve(1);
    bytes[length++] = (byte) syntax;
    return this;
  }

  /** Appends ASCII JSON syntax, unescaped: never a user's text. */
  public JsonBuffer ascii(String syntax) {
    reserve(syntax.length());
    for (int i = 0; i < syntax.length(); i++) {
      bytes[length++] = (byte) syntax.charAt(i);
    }
    return this;
  }

  /** Appends the text quoted and escaped. A lone surrogate becomes U+FFFD. */
  public JsonBuffer string(String text) {
    int count = text.length();
    reserve(count + 2);
    byte[] out = bytes;
    int at = length;
    out[at++] = '"';
    int i = 0;
    for (; i < count; i++) {
      char c = text.charAt(i);
      if (c < 0x20 || c >= 0x7f || c == '"' || c == '\\') {
        break;
      }
      out[at++] = (byte) c;
    }
    length = at;
    while (i < count) {
      int codePoint = text.codePointAt(i);
      escaped(codePoint);
      i += Character.charCount(codePoint);
    }
    return ascii('"');
  }

  public JsonBuffer number(long value) {
    if (value < 0) {
      return value == Long.MIN_VALUE ? ascii(Long.toString(value)) : ascii('-').number(-value);
    }
    int digits = 1;
    for (long limit = 10; digits < 19 && value >= limit; limit *= 10) {
      digits++;
    }
    return digits(value, digits);
  }

  /** Appends the last {@code count} decimal digits of a value that is not negative. */
  public JsonBuffer digits(long value, int count) {
    reserve(count);
    long rest = value;
    for (int at = length + count - 1; at >= length; at--) {
      long next = rest / 10;
      bytes[at] = (byte) ('0' + rest - next * 10);
      rest = next;
    }
    length += count;
    return this;
  }

  /** Appends the last {@code count} hex digits of the value: eight at most. */
  public JsonBuffer hex(long value, int count) {
    reserve(Long.BYTES);
    Hex.put((int) value << (32 - 4 * count), bytes, length);
    length += count;
    return this;
  }

  /** Appends a hash, or any data whose length is a multiple of four. */
  public JsonBuffer hex(byte[] data) {
    reserve(data.length * 2);
    Hex.put(data, bytes, length);
    length += data.length * 2;
    return this;
  }

  /**
   * Appends null, a string, a boolean, one of the JDK's numbers, or a list or a map of these. NaN
   * and the infinities become strings.
   */
  public JsonBuffer value(@Nullable Object value) {
    if (value instanceof String text) {
      return string(text);
    } else if (value instanceof Number number) {
      return boxedNumber(number);
    } else if (value == null || value instanceof Boolean) {
      return ascii(String.valueOf(value));
    } else if (value instanceof List<?> list) {
      return list(list);
    } else if (value instanceof Map<?, ?> map) {
      return object(map);
    }
    throw new IllegalArgumentException("not a JSON value: " + value.getClass().getName());
  }

  @Override
  public String toString() {
    return new String(bytes, 0, length, UTF_8);
  }

  private JsonBuffer boxedNumber(Number number) {
    if (number instanceof Long || number instanceof Integer) {
      return number(number.longValue());
    }
    boolean floating = number instanceof Double || number instanceof Float;
    return floating && !Double.isFinite(number.doubleValue())
        ? string(number.toString())
        : ascii(number.toString());
  }

  private JsonBuffer list(List<?> list) {
    int first = ascii('[').length;
    for (Object element : list) {
      commaAfter(first).value(element);
    }
    return ascii(']');
  }

  private JsonBuffer object(Map<?, ?> map) {
    int first = ascii('{').length;
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      commaAfter(first).string((String) entry.getKey()).ascii(':').value(entry.getValue());
    }
    return ascii('}');
  }

  /** Appends a comma, unless nothing has been appended since the length was {@code first}. */
  public JsonBuffer commaAfter(int first) {
    return length > first ? ascii(',') : this;
  }

  private void escaped(int codePoint) {
    if (codePoint > Character.MAX_VALUE) {
      utf8(codePoint);
    } else if (codePoint == '"' || codePoint == '\\') {
      ascii('\\').ascii((char) codePoint);
    } else if (Controls.isControl((char) codePoint)) {
      ascii(Controls.escape((char) codePoint));
    } else {
      utf8(Character.isSurrogate((char) codePoint) ? REPLACEMENT : codePoint);
    }
  }

  private void utf8(int codePoint) {
    reserve(4);
    if (codePoint < 0x80) {
      bytes[length++] = (byte) codePoint;
      return;
    }
    int following = codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
    bytes[length++] = (byte) ((0xff80 >> following) | (codePoint >> (6 * following)));
    for (int shift = 6 * (following - 1); shift >= 0; shift -= 6) {
      bytes[length++] = (byte) (0x80 | ((codePoint >> shift) & 0x3f));
    }
  }

  private void reserve(int more) {
    if (length + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(length + more, bytes.length * 2));
    }
  }
}
