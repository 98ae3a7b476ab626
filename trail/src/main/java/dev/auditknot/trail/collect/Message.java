package dev.auditknot.trail.collect;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;

/**
 * What should be a record's line, without its line end.
 *
 * @param origin where it came from, for alarms
 */
public record Message(String origin, byte[] bytes) {
  /** No more fits the name of a segment. */
  private static final long MAX_SEQ = 9_999_999_999_999_998L;

  /** Only a record's own id, which is 32 hex digits, ever becomes part of a path. */
  RecordHead parse(RecordScanner scanner) throws MalformedTrailException {
    if (bytes.length >= Format.MAX_READ_LINE_BYTES - 1) {
      throw new MalformedTrailException("the line is not a record: it is 1 MiB or longer");
    }
    scanner.scan(bytes, 0, bytes.length);
    if (scanner.seq() < 1 || scanner.seq() > MAX_SEQ) {
      throw new MalformedTrailException("the line is not a record: its seq is out of range");
    }
    return scanner.toHead();
  }
}
