package dev.auditknot.agent.forward.source;

import java.util.zip.CRC32;

/**
 * The last record that a receiver has, and where to read on.
 *
 * @param segment reading goes on in the first segment whose first seq is at least this
 * @param offset where the record's line begins in that segment, or -1 if it is not in there
 * @param checksum of that line, to notice that the file has changed
 */
record Cursor(long seq, long segment, long offset, long checksum) {
  static final Cursor START = before(1);

  static Cursor before(long seq) {
    return new Cursor(seq - 1, seq, -1, 0);
  }

  static long checksumOf(byte[] bytes, int from, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, from, length);
    return crc.getValue();
  }
}
