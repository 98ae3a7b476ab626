package dev.auditknot.trail.write;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** An open file as a stream. Closing it leaves the file open, for its owner to sync. */
final class HandleStream extends OutputStream {
  private final Disk.Handle file;

  HandleStream(Disk.Handle file) {
    this.file = file;
  }

  @Override
  public void write(int b) throws IOException {
    file.append(new byte[] {(byte) b}, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    file.append(offset == 0 ? bytes : Arrays.copyOfRange(bytes, offset, offset + length), length);
  }
}
