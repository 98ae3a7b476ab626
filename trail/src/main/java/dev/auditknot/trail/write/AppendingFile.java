package dev.auditknot.trail.write;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A file in append mode, so that one emptied by another program comes out short, with no hole.
 *
 * <p>While it grows fast it is also synced in the background, which leaves its owner's sync little
 * to wait for. The system reports a failure only once, so the owner's next sync throws it.
 */
final class AppendingFile implements Disk.Handle {
  private static final int SYNC_AHEAD_BYTES = 4 << 20;

  private final Disk.Handle file;
  private final Executor background;
  private @Nullable CompletableFuture<Void> ahead;
  private long unsyncedBytes;

  AppendingFile(Disk.Handle file, Executor background) {
    this.file = file;
    this.background = background;
  }

  @Override
  public void append(byte[] bytes, int length) throws IOException {
    file.append(bytes, length);
    unsyncedBytes += length;
    if (unsyncedBytes >= SYNC_AHEAD_BYTES
        && (ahead == null || (ahead.isDone() && !ahead.isCompletedExceptionally()))) {
      unsyncedBytes = 0;
      ahead = CompletableFuture.runAsync(this::syncAhead, background);
    }
  }

  @Override
  public void overwrite(long offset, byte[] bytes, int length) throws IOException {
    file.overwrite(offset, bytes, length);
  }

  @Override
  public void truncate(long length) throws IOException {
    file.truncate(length);
  }

  @Override
  public void sync() throws IOException {
    unsyncedBytes = 0;
    awaitAhead();
    file.sync();
  }

  @Override
  public void close() throws IOException {
    try (file) {
      awaitAhead();
    }
  }

  private void syncAhead() {
    try {
      file.sync();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void awaitAhead() throws IOException {
    CompletableFuture<Void> running = ahead;
    ahead = null;
    try {
      if (running != null) {
        running.join();
      }
    } catch (CompletionException e) {
      throw new IOException("sync failed", e);
    }
  }
}
