package dev.auditknot.trail.write;

import dev.auditknot.trail.format.SigningKey;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Lines for standard output or error. Keys live in memory, and what is written counts as synced.
 */
final class ConsoleStore implements Store {
  /** A pipe keeps a write of this size in one piece among those of other processes. */
  private static final int PIPE_BUF = 4096;

  private final OutputStream out;
  private final Object lock;
  private long written;
  private boolean broken;

  /** Holding the lock keeps the application's own lines and ours apart. */
  ConsoleStore(OutputStream out, Object lock) {
    this.out = out;
    this.lock = lock;
  }

  @Override
  public void append(long offset, byte[] lines, int length) throws IOException {
    broken = true;
    for (int start = 0, end; start < length; start = end) {
      end = endOfChunk(lines, start, length);
      synchronized (lock) {
        out.write(lines, start, end - start);
      }
      written = offset + end;
    }
    broken = false;
  }

  private static int endOfChunk(byte[] lines, int start, int length) {
    int limit = Math.min(length, start + PIPE_BUF);
    int end = limit;
    while (end > start && lines[end - 1] != '\n') {
      end--;
    }
    if (end == start) {
      end = limit;
      while (lines[end - 1] != '\n') {
        end++;
      }
    }
    return end;
  }

  @Override
  public long lengthAfterFailure(long known) {
    return written;
  }

  @Override
  public void cutTo(long length) throws StreamLostException {
    if (broken) {
      throw new StreamLostException(
          "unwritable", StreamLostException.Extent.NONE, "a write to the console failed");
    }
  }

  @Override
  public boolean rewrite(Head synced, Head last) {
    return true;
  }

  @Override
  public void sync(long length) {}

  @Override
  public void stageKey(SigningKey.Pair key) {}

  @Override
  public void commitKey(Head head, Head.KeyChange change) {}

  @Override
  public void releaseReserve() {}

  @Override
  public void close() {}
}
