package dev.auditknot.trail.read;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/** A stream over another that only has to say how it reads into an array. */
abstract class BulkInput extends InputStream {
  private final Closeable source;

  BulkInput(Closeable source) {
    this.source = source;
  }

  @Override
  public abstract int read(byte[] bytes, int offset, int length) throws IOException;

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
