package dev.auditknot.trail.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A file that is written through a channel. On macOS only a channel's sync makes the drive empty
 * its cache. An interrupt during a call fails it and closes the channel; the next call opens
 * another.
 */
final class ChannelFile implements Disk.Handle {
  private final Path file;
  private FileChannel channel;
  private boolean closed;

  private interface Change {
    void make() throws IOException;
  }

  ChannelFile(Path file) throws IOException {
    this.file = file;
    channel = FileChannel.open(file, StandardOpenOption.APPEND);
  }

  @Override
  public void append(byte[] bytes, int length) throws IOException {
    uninterrupted(() -> write(channel(), bytes, length));
  }

  @Override
  public void overwrite(long offset, byte[] bytes, int length) throws IOException {
    try (FileChannel inPlace = FileChannel.open(file, StandardOpenOption.WRITE)) {
      uninterrupted(() -> write(inPlace.position(offset), bytes, length));
    }
  }

  @Override
  public void truncate(long length) throws IOException {
    try (FileChannel inPlace = FileChannel.open(file, StandardOpenOption.WRITE)) {
      uninterrupted(() -> inPlace.truncate(length));
    }
  }

  @Override
  public void sync() throws IOException {
    uninterrupted(() -> channel().force(true));
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    channel.close();
  }

  private synchronized FileChannel channel() throws IOException {
    if (closed) {
      throw new ClosedChannelException();
    }
    if (!channel.isOpen()) {
      channel = FileChannel.open(file, StandardOpenOption.APPEND);
    }
    return channel;
  }

  private static void write(FileChannel to, byte[] bytes, int length) throws IOException {
    for (ByteBuffer rest = ByteBuffer.wrap(bytes, 0, length); rest.hasRemaining(); ) {
      to.write(rest);
    }
  }

  /** Keeps an interrupt that came earlier from closing the channel. */
  private static void uninterrupted(Change change) throws IOException {
    boolean interrupted = Thread.interrupted();
    try {
      change.make();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
