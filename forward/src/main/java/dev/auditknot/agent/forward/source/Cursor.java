package dev.auditknot.agent.forward.source;

import dev.auditknot.trail.format.JsonBuffer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * The last record that a receiver has, and where to read on.
 *
 * @param segment reading goes on in the first segment whose first seq is at least this
 * @param offset where the record's line begins in that segment, or -1 if it is not in there
 * @param checksum of that line, to notice that the file has changed
 */
record Cursor(long seq, long segment, long offset, long checksum) {
  private static final Cursor START = new Cursor(0, 1, -1, 0);
  private static final int DIGITS = 19;
  private static final int FIELD_BYTES = DIGITS + 1;
  private static final int CHECKED_BYTES = 4 * FIELD_BYTES;
  private static final int LENGTH = CHECKED_BYTES + FIELD_BYTES;

  /** A cursor that is missing or damaged stands for the start: at worst, records are sent again. */
  static Cursor read(Path stream, String name) throws IOException {
    return CursorFiles.FORWARD.read(stream, name, LENGTH, Cursor::decode).orElse(START);
  }

  /** The four numbers and their checksum, each padded with zeros. */
  byte[] encode() {
    JsonBuffer line = new JsonBuffer(LENGTH);
    for (long field : new long[] {seq, segment, offset + 1, checksum}) {
      line.digits(field, DIGITS).ascii(' ');
    }
    return line.digits(checksumOf(line.array(), 0, CHECKED_BYTES), DIGITS)
        .ascii('\n')
        .toByteArray();
  }

  static long checksumOf(byte[] bytes, int from, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, from, length);
    return crc.getValue();
  }

  private static Optional<Cursor> decode(byte[] line) {
    return Optional.of(
            new Cursor(field(line, 0), field(line, 1), field(line, 2) - 1, field(line, 3)))
        .filter(cursor -> Arrays.equals(line, cursor.encode()));
  }

  private static long field(byte[] line, int index) {
    long value = 0;
    for (int digit = 0; digit < DIGITS; digit++) {
      value = value * 10 + line[index * FIELD_BYTES + digit] - '0';
    }
    return value;
  }
}
