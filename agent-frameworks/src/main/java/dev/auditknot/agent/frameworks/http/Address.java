package dev.auditknot.agent.frameworks.http;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An IP address, with IPv4 mapped into IPv6. {@code InetAddress} would look names up, and would fix
 * networking settings that the application may want to choose.
 */
record Address(long high, long low) {
  private static final long MAPPED = 0xFFFFL;
  private static final int GROUPS = 8;
  private static final int MAX_CHARS = 45;

  /** Null unless the text is an address and nothing more. */
  static @Nullable Address parse(String text) {
    if (text.length() > MAX_CHARS) {
      return null;
    } else if (text.indexOf(':') >= 0) {
      return parseV6(text);
    }
    long bits = parseV4(text);
    return bits < 0 ? null : new Address(0, MAPPED << 32 | bits);
  }

  /** Like {@link #parse}, but also takes brackets, a zone and a port, and drops them. */
  static @Nullable Address ofNode(String node) {
    String host = node;
    int colon = node.indexOf(':');
    if (node.startsWith("[") && node.indexOf(']') > 0) {
      host = node.substring(1, node.indexOf(']'));
    } else if (colon >= 0 && colon == node.lastIndexOf(':')) {
      host = node.substring(0, colon);
    }
    int zone = host.indexOf('%');
    return parse(zone < 0 ? host : host.substring(0, zone));
  }

  boolean isV4() {
    return high == 0 && low >>> 32 == MAPPED;
  }

  /** Dotted, or in the form of RFC 5952, so that one address has one spelling in a trail. */
  @Override
  public String toString() {
    if (isV4()) {
      int bits = (int) low; // the JIT joins ints faster than longs
      return (bits >>> 24)
          + "."
          + (bits >> 16 & 255)
          + "."
          + (bits >> 8 & 255)
          + "."
          + (bits & 255);
    }
    int gap = -1;
    int gapLength = 1;
    int zeros = 0;
    for (int i = 0; i < GROUPS; i++) {
      zeros = group(i) == 0 ? zeros + 1 : 0;
      if (zeros > gapLength) {
        gap = i + 1 - zeros;
        gapLength = zeros;
      }
    }
    return gap < 0 ? groups(0, GROUPS) : groups(0, gap) + "::" + groups(gap + gapLength, GROUPS);
  }

  private int group(int index) {
    return (int) ((index < 4 ? high : low) >>> (48 - 16 * (index % 4))) & 0xFFFF;
  }

  private String groups(int from, int to) {
    StringBuilder text = new StringBuilder();
    for (int i = from; i < to; i++) {
      text.append(i == from ? "" : ":").append(Integer.toHexString(group(i)));
    }
    return text.toString();
  }

  /** Negative if it is none. A leading zero is refused, since some read it as octal. */
  private static long parseV4(String text) {
    long bits = 0;
    int from = 0;
    for (int i = 0; i < 4; i++) {
      int to = i < 3 ? text.indexOf('.', from) : text.length();
      int octet = to < 0 ? -1 : number(text, from, to, 10, 3);
      if (octet < 0 || octet > 255 || (to - from > 1 && text.charAt(from) == '0')) {
        return -1;
      }
      bits = bits << 8 | octet;
      from = to + 1;
    }
    return bits;
  }

  private static @Nullable Address parseV6(String text) {
    int gap = text.indexOf("::");
    List<Integer> groups = parseGroups(gap < 0 ? text : text.substring(0, gap), gap < 0);
    List<Integer> tail = parseGroups(gap < 0 ? "" : text.substring(gap + 2), true);
    int missing = GROUPS - groups.size() - tail.size();
    if (gap < 0 ? missing != 0 : missing < 1) {
      return null;
    }
    groups.addAll(Collections.nCopies(missing, 0));
    groups.addAll(tail);
    long[] halves = new long[2];
    for (int i = 0; i < GROUPS; i++) {
      halves[i / 4] = halves[i / 4] << 16 | groups.get(i);
    }
    return groups.contains(-1) ? null : new Address(halves[0], halves[1]);
  }

  /** A group that is wrong is -1. */
  private static List<Integer> parseGroups(String text, boolean endsAddress) {
    List<Integer> groups = new ArrayList<>();
    String[] parts = text.isEmpty() ? new String[0] : text.split(":", -1);
    for (int i = 0; i < parts.length; i++) {
      long v4 = endsAddress && i == parts.length - 1 ? parseV4(parts[i]) : -1;
      if (v4 >= 0) {
        groups.add((int) (v4 >> 16));
      }
      groups.add(v4 >= 0 ? (int) (v4 & 0xFFFF) : number(parts[i], 16, 4));
    }
    return groups;
  }

  /** -1 unless the text is ASCII digits alone. */
  static int number(String digits, int radix, int maxDigits) {
    return number(digits, 0, digits.length(), radix, maxDigits);
  }

  private static int number(String text, int from, int to, int radix, int maxDigits) {
    int value = from == to || to - from > maxDigits ? -1 : 0;
    for (int i = from; i < to && value >= 0; i++) {
      int digit = text.charAt(i) > 'z' ? -1 : Character.digit(text.charAt(i), radix);
      value = digit < 0 ? -1 : value * radix + digit;
    }
    return value;
  }
}
