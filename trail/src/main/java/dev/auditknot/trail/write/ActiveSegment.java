package dev.auditknot.trail.write;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The segment that is being appended to. It notices when another program changes its file. */
final class ActiveSegment implements Closeable {
  private static final int COPY_BYTES = 64 * 1024;

  private final Path file;
  private final Disk.Handle handle;
  private final @Nullable Object fileKey;

  ActiveSegment(Path file, Disk disk) throws IOException {
    this.file = file;
    this.fileKey = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    this.handle = disk.open(file);
  }

  Path file() {
    return file;
  }

  void append(long offset, byte[] lines, int length) throws IOException {
    expectLength(offset);
    handle.append(lines, length);
  }

  void sync(long length) throws IOException {
    handle.sync();
    // A deleted file syncs as well as any other.
    expectLength(length);
  }

  void cutTo(long length) throws IOException {
    handle.truncate(length);
  }

  /** Writes the bytes in the range over themselves, which makes their pages dirty again. */
  void rewrite(long from, long to) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(from);
      byte[] chunk = new byte[COPY_BYTES];
      int count = 1;
      for (long at = from; at < to && count > 0; at += count) {
        count = in.readNBytes(chunk, 0, (int) Math.min(chunk.length, to - at));
        handle.overwrite(at, chunk, count);
      }
    }
  }

  /** The file's length, which must be at least the known one. */
  long length(long known) throws IOException {
    BasicFileAttributes attributes;
    try {
      attributes = Files.readAttributes(file, BasicFileAttributes.class);
    } catch (NoSuchFileException e) {
      throw lost("segment_deleted", " was deleted");
    }
    if (attributes.size() < known) {
      throw lost("segment_truncated", " was emptied or cut, as logrotate does");
    }
    if (!Objects.equals(attributes.fileKey(), fileKey)) {
      throw StreamLostException.damaged(file + " was replaced by another program");
    }
    return attributes.size();
  }

  @Override
  public void close() throws IOException {
    handle.close();
  }

  private void expectLength(long expected) throws IOException {
    if (length(expected) != expected) {
      throw StreamLostException.damaged(file + " was written to by another program");
    }
  }

  private StreamLostException lost(String reason, String what) {
    return new StreamLostException(
        reason,
        StreamLostException.Extent.ACTIVE_SEGMENT,
        file + what + "; keep other programs from rotating or cleaning the trail");
  }
}
