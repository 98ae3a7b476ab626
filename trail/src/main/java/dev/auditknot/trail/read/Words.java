package dev.auditknot.trail.read;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Searches bytes eight at a time. In a mask of hits only the lowest is exact. */
final class Words {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  private Words() {}

  static long at(byte[] bytes, int index) {
    return (long) LONGS.get(bytes, index);
  }

  /** The index of the next LF, which the caller knows to be there, with 7 more bytes behind it. */
  static int lineEnd(byte[] bytes, int from) {
    for (int at = from; ; at += Long.BYTES) {
      long word = at(bytes, at);
      long hits = ((word ^ (ONES * '\n')) - ONES) & ~word & HIGH_BITS;
      if (hits != 0) {
        return at + (Long.numberOfTrailingZeros(hits) >>> 3);
      }
    }
  }

  /** The index of the next quote, backslash, C0 control or byte outside ASCII; as above. */
  static int plainTextEnd(byte[] bytes, int from) {
    for (int at = from; ; at += Long.BYTES) {
      long hits = notPlain(at(bytes, at));
      if (hits != 0) {
        return at + (Long.numberOfTrailingZeros(hits) >>> 3);
      }
    }
  }

  /** Like {@link #plainTextEnd}, but stops before it would read past the array. */
  static int skipPlainWords(byte[] bytes, int from) {
    int at = from;
    for (; at <= bytes.length - Long.BYTES; at += Long.BYTES) {
      long hits = notPlain(at(bytes, at));
      if (hits != 0) {
        return at + (Long.numberOfTrailingZeros(hits) >>> 3);
      }
    }
    return at;
  }

  /** Whether a whole number of words holds none of those bytes. */
  static boolean isPlainText(byte[] bytes, int from, int length) {
    long hits = 0;
    for (int i = 0; i < length; i += Long.BYTES) {
      hits |= notPlain(at(bytes, from + i));
    }
    return hits == 0;
  }

  private static long notPlain(long word) {
    long quotes = (word ^ (ONES * '"')) - ONES;
    long backslashes = (word ^ (ONES * '\\')) - ONES;
    return (quotes | backslashes | (word - ONES * ' ') | word) & HIGH_BITS;
  }
}
