package dev.auditknot.trail.read;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a file's whole lines one by one, without their line ends. It leaves out empty lines and a
 * byte-order mark, and does not close the stream.
 */
public final class LineReader {
  private final LineBlock block = new LineBlock(16 * 1024);
  private final BlockReader blocks;
  private long linesBefore;

  public LineReader(InputStream in) {
    blocks = BlockReader.strict(in);
  }

  /**
   * Moves to the next line; false once no whole line is left.
   *
   * @throws MalformedTrailException on a line over 1 MiB, or as many bytes of empty lines
   */
  public boolean next() throws IOException {
    while (!block.next()) {
      linesBefore += block.lineNumber();
      if (!blocks.read(block)) {
        return false;
      }
    }
    return true;
  }

  /** Holds the line at {@link #start}, until the next call of {@link #next}. */
  public byte[] bytes() {
    return block.bytes();
  }

  public int start() {
    return block.start();
  }

  public int length() {
    return block.length();
  }

  /** Counts from 1, empty lines included. */
  public long lineNumber() {
    return linesBefore + block.lineNumber();
  }

  /** Where in the stream the line's first byte is. */
  public long offset() {
    return block.offset();
  }

  /** How many bytes follow the last line end; known once {@link #next} has returned false. */
  public int tailBytes() {
    return blocks.tailBytes();
  }

  /** The line as a record; null if it is none. */
  public @Nullable RecordHead record(RecordScanner scanner) {
    try {
      scanner.scan(bytes(), start(), length());
      return scanner.toHead();
    } catch (MalformedTrailException e) {
      return null;
    }
  }

  /** Moves to the next line that is a record, and returns it; null once none is left. */
  public @Nullable RecordHead nextRecord(RecordScanner scanner) throws IOException {
    RecordHead record = null;
    while (record == null && next()) {
      record = record(scanner);
    }
    return record;
  }

  /** Reads to the end, and returns how many whole lines were left. */
  public long countRest() throws IOException {
    long count = 0;
    while (next()) {
      count++;
    }
    return count;
  }
}
