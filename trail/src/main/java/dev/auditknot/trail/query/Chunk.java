package dev.auditknot.trail.query;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.read.Match;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A few matches of one stream, packed together: first added to, then taken from. */
final class Chunk {
  private static final int MAX_BYTES = 16 * 1024;
  private static final int HEADER_BYTES = 2 * Long.BYTES + Integer.BYTES;

  private final long firstMillis;
  private @Nullable ByteBuffer buffer;
  private @Nullable ScratchFile scratch;
  private long offset;
  private int length;
  private int taken;
  private int count;

  /** The first chunks of a stream are small, since thousands of streams may have few matches. */
  Chunk(Match first, long matchesBefore) {
    firstMillis = first.timestampMillis();
    int size = HEADER_BYTES + first.line().length;
    buffer = ByteBuffer.allocate((int) Math.max(size, Math.min(MAX_BYTES, matchesBefore * size)));
    add(first);
  }

  /** False if there is no room. */
  boolean add(Match match) {
    if (buffer == null || buffer.remaining() < HEADER_BYTES + match.line().length) {
      return false;
    }
    buffer.putLong(match.timestampMillis()).putLong(match.seq());
    buffer.putInt(match.line().length).put(match.line());
    length = buffer.position();
    count++;
    return true;
  }

  int count() {
    return count;
  }

  int heapBytes() {
    return buffer == null ? 0 : buffer.capacity();
  }

  void moveTo(ScratchFile file) throws IOException {
    if (buffer != null) {
      scratch = file;
      offset = file.write(buffer.array(), length);
      buffer = null;
    }
  }

  /** The time of the next match. A chunk stays on disk until its first match is due. */
  long nextMillis() {
    return buffer == null ? firstMillis : buffer.getLong(taken);
  }

  Match take(String stream) throws IOException {
    if (buffer == null) {
      buffer = ByteBuffer.wrap(requireNonNull(scratch).read(offset, length));
    }
    long millis = buffer.position(taken).getLong();
    long seq = buffer.getLong();
    byte[] line = new byte[buffer.getInt()];
    taken = buffer.get(line).position();
    count--;
    return new Match(stream, seq, millis, line);
  }
}
