package dev.auditknot.trail.write;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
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

  private final File file;
  private final FileOutputStream out;
  private final Executor background;
  private @Nullable CompletableFuture<Void> ahead;
  private long unsyncedBytes;

  AppendingFile(File file, Executor background) throws IOException {
    this.file = file;
    this.out = new FileOutputStream(file, true);
    this.background = background;
  }

  @Override
  public void append(byte[] bytes, int length) throws IOException {
    out.write(bytes, 0, length);
    unsyncedBytes += length;
    if (unsyncedBytes >= SYNC_AHEAD_BYTES
        && (ahead == null || (ahead.isDone() && !ahead.isCompletedExceptionally()))) {
      unsyncedBytes = 0;
      ahead = CompletableFuture.runAsync(this::syncAhead, background);
    }
  }

  @Override
  public void overwrite(long offset, byte[] bytes, int length) throws IOException {
    try (RandomAccessFile inPlace = new RandomAccessFile(file, "rw")) {
      inPlace.seek(offset);
      inPlace.write(bytes, 0, length);
    }
  }

  @Override
  public void truncate(long length) throws IOException {
    try (RandomAccessFile inPlace = new RandomAccessFile(file, "rw")) {
      inPlace.setLength(Math.min(length, inPlace.length()));
    }
  }

  @Override
  public void sync() throws IOException {
    unsyncedBytes = 0;
    awaitAhead();
    out.getFD().sync();
  }

  @Override
  public void close() throws IOException {
    try (out) {
      awaitAhead();
    }
  }

  private void syncAhead() {
    try {
      out.getFD().sync();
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
