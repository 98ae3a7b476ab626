package dev.auditknot.trail.write;

import com.github.luben.zstd.EndDirective;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.util.Native;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** zstd, through direct buffers: compressing from arrays would hold up the garbage collector. */
final class Compressor {
  /** On audit lines, level 1 is both faster and smaller than level 3. */
  private static final int LEVEL = 1;

  /** A line repeats its neighbours, so a window and a table that fit the cache find as much. */
  private static final int WINDOW_LOG = 17;

  private static final int HASH_LOG = 12;

  private static final int CHUNK_BYTES = 128 * 1024;

  private final ByteBuffer plain = ByteBuffer.allocateDirect(CHUNK_BYTES);
  private final ByteBuffer packed = ByteBuffer.allocateDirect(CHUNK_BYTES);
  private final byte[] chunk = new byte[CHUNK_BYTES];

  /** Loads the native library, or throws an unchecked exception or a {@link LinkageError}. */
  Compressor() {
    Native.load();
  }

  void compress(Path source, OutputStream target) throws IOException {
    try (FileChannel in = FileChannel.open(source);
        ZstdCompressCtx zstd = new ZstdCompressCtx()) {
      zstd.setLevel(LEVEL).setWindowLog(WINDOW_LOG).setHashLog(HASH_LOG).setChecksum(true);
      boolean last = false;
      while (!last) {
        last = in.read(plain.clear()) < 0;
        plain.flip();
        boolean flushed = false;
        while (last ? !flushed : plain.hasRemaining()) {
          EndDirective directive = last ? EndDirective.END : EndDirective.CONTINUE;
          flushed = zstd.compressDirectByteBufferStream(packed.clear(), plain, directive);
          int length = packed.position();
          if (length > 0) {
            packed.get(0, chunk, 0, length);
            target.write(chunk, 0, length);
          }
        }
      }
    }
  }
}
