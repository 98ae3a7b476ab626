package dev.auditknot.trail.read;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdIOException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;

/** Unpacks zstd, and tells damaged data from a machine that cannot unpack it. */
final class Unpacked extends BulkInput {
  private final InputStream zstd;

  Unpacked(InputStream packed) throws IOException {
    super(packed);
    try {
      zstd = new ZstdInputStreamNoFinalizer(packed);
    } catch (LinkageError e) {
      throw new IOException(
          "the zstd library cannot be loaded, so compressed files cannot be read; it needs a"
              + " temporary directory that allows writing and executing: java -Djava.io.tmpdir=DIR",
          e);
    }
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    try {
      return zstd.read(bytes, offset, length);
    } catch (ZstdIOException e) {
      if (e.getErrorCode() == Zstd.errMemoryAllocation()) {
        throw e;
      }
      throw new MalformedTrailException("the file does not unpack as zstd: " + e.getMessage());
    }
  }

  @Override
  public void close() throws IOException {
    zstd.close();
  }
}
