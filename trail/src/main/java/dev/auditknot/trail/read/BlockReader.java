package dev.auditknot.trail.read;

import dev.auditknot.trail.format.Format;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Cuts a stream of bytes into blocks of whole lines, which threads can then work on apart. */
public final class BlockReader {
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf};
  private static final int MIB = 1024 * 1024;
  private static final int MAX_LOOSE_FILLER = 64 * MIB;

  /** The longest line with its LF. */
  private static final int MAX_BLOCK = Format.MAX_READ_LINE_BYTES + 1;

  private final InputStream in;
  private final boolean loose;
  private byte[] rest = {};
  private int restLength;
  private long offset;
  private long blankBytes;
  private boolean ended;

  private BlockReader(InputStream in, boolean loose) {
    this.in = in;
    this.loose = loose;
  }

  /** Refuses a line over 1 MiB, and as many bytes of nothing but empty lines. */
  public static BlockReader strict(InputStream in) {
    return new BlockReader(in, false);
  }

  /**
   * For a file that also holds an application's output: of a long line it keeps the end, where a
   * record may stand, and the last line needs no line end. Both limits are 64 MiB.
   */
  public static BlockReader loose(InputStream in) {
    return new BlockReader(in, true);
  }

  /** Fills the block with at least one line; false at the end of the input. */
  public boolean read(LineBlock block) throws IOException {
    block.reset(offset, 0, 0);
    if (ended) {
      return false;
    }
    int filled = fillPastLineEnd(block);
    byte[] bytes = block.bytes();
    int limit = afterLastLineEnd(bytes, filled);
    if (loose && ended && limit < filled) {
      bytes[filled++] = '\n';
      limit = filled;
    }
    int from = offset == 0 && startsWithMark(bytes, filled) ? BYTE_ORDER_MARK.length : 0;
    keepRest(bytes, Math.max(from, limit), filled);
    block.reset(offset, from, limit);
    offset += limit;
    blankBytes = block.isBlank() ? blankBytes + limit : 0;
    if (blankBytes > fillerLimit()) {
      throw new MalformedTrailException(
          "more than " + fillerLimit() / MIB + " MiB of empty lines follow each other");
    }
    return limit > 0;
  }

  /** How many bytes the blocks so far have held. */
  public long wholeBytes() {
    return offset;
  }

  /** How many bytes follow the last line end; known once {@link #read} has returned false. */
  public int tailBytes() {
    return restLength;
  }

  private int fillPastLineEnd(LineBlock block) throws IOException {
    block.growTo(restLength);
    System.arraycopy(rest, 0, block.bytes(), 0, restLength);
    int filled = restLength;
    long dropped = 0;
    while (true) {
      filled += in.readNBytes(block.bytes(), filled, block.capacity() - filled);
      ended = filled < block.capacity();
      if (ended || afterLastLineEnd(block.bytes(), filled) > 0) {
        return filled;
      }
      if (filled < MAX_BLOCK) {
        block.growTo(Math.min(2 * filled, MAX_BLOCK));
      } else if (dropped + filled > fillerLimit()) {
        throw new MalformedTrailException("a line is longer than " + fillerLimit() / MIB + " MiB");
      } else {
        int front = filled - Format.MAX_LINE_BYTES;
        System.arraycopy(block.bytes(), front, block.bytes(), 0, Format.MAX_LINE_BYTES);
        dropped += front;
        offset += front;
        filled -= front;
      }
    }
  }

  private int fillerLimit() {
    return loose ? MAX_LOOSE_FILLER : Format.MAX_READ_LINE_BYTES;
  }

  private void keepRest(byte[] bytes, int from, int to) {
    restLength = to - from;
    if (rest.length < restLength) {
      rest = new byte[restLength];
    }
    System.arraycopy(bytes, from, rest, 0, restLength);
  }

  private static boolean startsWithMark(byte[] bytes, int filled) {
    int length = BYTE_ORDER_MARK.length;
    return filled >= length && Arrays.equals(bytes, 0, length, BYTE_ORDER_MARK, 0, length);
  }

  private static int afterLastLineEnd(byte[] bytes, int filled) {
    int at = filled;
    while (at > 0 && bytes[at - 1] != '\n') {
      at--;
    }
    return at;
  }
}
