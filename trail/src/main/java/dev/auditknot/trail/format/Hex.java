package dev.auditknot.trail.format;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Hex digits, eight at a time: each record has nearly a hundred. */
final class Hex {
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final long EACH_BYTE = 0x0101010101010101L;

  private Hex() {}

  static void put(byte[] data, byte[] out, int at) {
    for (int i = 0; i < data.length; i += Integer.BYTES) {
      put((int) INTS.get(data, i), out, at + 2 * i);
    }
  }

  static void put(int value, byte[] out, int at) {
    long nibbles = Integer.toUnsignedLong(value);
    nibbles = (nibbles | (nibbles << 16)) & 0x0000ffff0000ffffL;
    nibbles = (nibbles | (nibbles << 8)) & 0x00ff00ff00ff00ffL;
    nibbles = (nibbles | (nibbles << 4)) & (0xf * EACH_BYTE);
    // Adding six carries out of a nibble just where it is a letter.
    long letters = ((nibbles + 6 * EACH_BYTE) >>> 4) & EACH_BYTE;
    LONGS.set(out, at, nibbles + '0' * EACH_BYTE + letters * ('a' - '0' - 10));
  }
}
