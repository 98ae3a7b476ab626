package dev.auditknot.trail.write;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;

/** A file that is written through {@code java.io}, which no interrupt closes. */
final class StreamFile implements Disk.Handle {
  private final File file;
  private final FileOutputStream out;

  StreamFile(File file) throws IOException {
    this.file = file;
    this.out = new FileOutputStream(file, true);
  }

  @Override
  public void append(byte[] bytes, int length) throws IOException {
    out.write(bytes, 0, length);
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
    out.getFD().sync();
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
