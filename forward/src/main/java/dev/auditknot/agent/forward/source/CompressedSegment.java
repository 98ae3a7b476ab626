package dev.auditknot.agent.forward.source;

import com.github.luben.zstd.ZstdIOException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.util.Native;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Reads a compressed segment at offsets that never go back. Loading this class loads some of
 * zstd's, so the gate comes first.
 */
final class CompressedSegment implements Closeable {
  /** Small, as what a read has unpacked is lost when it meets damage. */
  private static final int STEP_BYTES = 8192;

  private final InputStream in;
  private long markedOffset;
  private boolean damaged;

  CompressedSegment(Path file) throws IOException {
    in =
        new BufferedInputStream(
            new ZstdInputStreamNoFinalizer(Files.newInputStream(file)), STEP_BYTES);
    in.mark(Window.BYTES + 1);
  }

  static void load(boolean allowed) throws IOException {
    if (allowed) {
      Native.load();
    } else if (!Native.isLoaded()) {
      throw new IOException("zstd cannot be loaded this late in the exit");
    }
  }

  /** A damaged segment ends at the damage; the hole before the next one is reported. */
  int read(long offset, byte[] into, int length) throws IOException {
    in.reset();
    for (int skipped = 1; skipped > 0 && markedOffset < offset; markedOffset += skipped) {
      skipped = fill(into, (int) Math.min(length, offset - markedOffset));
      in.mark(Window.BYTES + 1);
    }
    return markedOffset < offset ? 0 : fill(into, length);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private int fill(byte[] into, int length) throws IOException {
    int count = 0;
    try {
      for (int read = 0; read >= 0 && count < length && !damaged; count += Math.max(0, read)) {
        read = in.read(into, count, Math.min(length - count, STEP_BYTES));
      }
    } catch (ZstdIOException e) {
      damaged = true;
    }
    return count;
  }
}
