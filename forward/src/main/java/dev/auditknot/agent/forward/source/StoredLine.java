package dev.auditknot.agent.forward.source;

/**
 * A record as the trail holds it.
 *
 * @param segment where it is, with {@code offset}, as in a {@link Cursor}
 * @param system whether it is one of the agent's own
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and a copy for each use would be slow.
public record StoredLine(
    long seq, long millis, boolean system, byte[] bytes, long segment, long offset) {
  Cursor cursor() {
    return new Cursor(seq, segment, offset, Cursor.checksumOf(bytes, 0, bytes.length));
  }
}
