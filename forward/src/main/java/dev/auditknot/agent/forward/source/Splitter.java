package dev.auditknot.agent.forward.source;

import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordScanner;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Cuts whole lines into records. It passes over what is no record, and reports that. */
final class Splitter {
  private final RecordScanner scanner = new RecordScanner();
  private final Consumer<String> damage;

  /** The seq of the last record that was cut out. */
  long seq;

  Splitter(long seq, Consumer<String> damage) {
    this.seq = seq;
    this.damage = damage;
  }

  /** Where the last whole line ends. */
  static int endOfLines(byte[] bytes, int count) {
    int end = count;
    while (end > 0 && bytes[end - 1] != '\n') {
      end--;
    }
    return end;
  }

  /** The length of the first line with its line end if it is the cursor's, else 0. */
  static int lengthIfFirst(Cursor cursor, byte[] bytes, int end) {
    if (end == 0) {
      return 0;
    }
    int lineEnd = lineEnd(bytes, 0);
    return Cursor.checksumOf(bytes, 0, withoutReturn(bytes, 0, lineEnd)) == cursor.checksum()
        ? lineEnd + 1
        : 0;
  }

  /** The bytes are those at the offset of the segment, and whole lines from first to end. */
  void split(byte[] bytes, int first, int end, long segment, long offset, List<StoredLine> lines) {
    int from = first;
    while (from < end) {
      int lineEnd = lineEnd(bytes, from);
      int to = withoutReturn(bytes, from, lineEnd);
      // Past a byte-order mark, or the zeros that a power cut leaves.
      int start = RecordScanner.find(bytes, from, to);
      if (to > from && scan(bytes, Math.max(from, start), to)) {
        byte[] line = Arrays.copyOfRange(bytes, start, to);
        lines.add(
            new StoredLine(
                seq, scanner.timestampMillis(), scanner.isSystem(), line, segment, offset + start));
      }
      from = lineEnd + 1;
    }
  }

  private boolean scan(byte[] bytes, int from, int to) {
    try {
      scanner.scan(bytes, from, to - from);
    } catch (MalformedTrailException e) {
      damage.accept(
          "a line after seq " + seq + " is left out (" + e.getMessage() + "); run verify");
      return false;
    }
    if (scanner.seq() != seq + 1) {
      damage.accept("seq " + scanner.seq() + " follows seq " + seq + "; run verify");
    }
    seq = scanner.seq();
    return true;
  }

  private static int lineEnd(byte[] bytes, int from) {
    int at = from;
    while (bytes[at] != '\n') {
      at++;
    }
    return at;
  }

  private static int withoutReturn(byte[] bytes, int from, int lineEnd) {
    return lineEnd > from && bytes[lineEnd - 1] == '\r' ? lineEnd - 1 : lineEnd;
  }
}
