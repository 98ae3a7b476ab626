package dev.auditknot.trail.read;

import java.util.Arrays;

/**
 * A reusable buffer of whole lines, and a cursor over them. It leaves out empty lines, a CR before
 * the line end and the file's byte-order mark. One thread at a time owns a block.
 */
public final class LineBlock {
  /** Lets a search by words run past the last line. */
  private static final int SLACK = Long.BYTES;

  private byte[] bytes;
  private long fileOffset;
  private int limit;
  private int next;
  private int start;
  private int length;
  private int lineNumber;

  public LineBlock(int capacity) {
    bytes = new byte[capacity + SLACK];
  }

  /** Moves to the next line that is not empty; false after the last. */
  public boolean next() {
    while (next < limit) {
      start = next;
      int end = Words.lineEnd(bytes, start);
      next = end + 1;
      lineNumber++;
      while (end > start && bytes[end - 1] == '\r') {
        end--;
      }
      length = end - start;
      if (length > 0) {
        return true;
      }
    }
    return false;
  }

  /** Holds the line at {@link #start}, until the block is filled again. */
  public byte[] bytes() {
    return bytes;
  }

  public int start() {
    return start;
  }

  public int length() {
    return length;
  }

  /** Counts from 1 in this block, empty lines included. After the last: the number of lines. */
  public int lineNumber() {
    return lineNumber;
  }

  long offset() {
    return fileOffset + start;
  }

  int capacity() {
    return bytes.length - SLACK;
  }

  void growTo(int capacity) {
    if (capacity > capacity()) {
      bytes = Arrays.copyOf(bytes, capacity + SLACK);
    }
  }

  /** Puts the cursor before the lines in {@code [from, to)}. */
  void reset(long offsetOfArray, int from, int to) {
    fileOffset = offsetOfArray;
    next = from;
    limit = to;
    lineNumber = 0;
  }

  boolean isBlank() {
    for (int at = next; at < limit; at++) {
      if (bytes[at] != '\n' && bytes[at] != '\r') {
        return false;
      }
    }
    return true;
  }
}
