package dev.auditknot.trail.collect;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file of lines that is there only while it has some. It is open only during a call. */
final class LineFile {
  private final Path file;
  private final Disk disk;
  private final String mode;
  private final LineBuffer unwritten = new LineBuffer();

  LineFile(Path file, Disk disk, String mode) {
    this.file = file;
    this.disk = disk;
    this.mode = mode;
  }

  static byte[] bytesFrom(Path file, long offset) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(offset);
      return in.readAllBytes();
    }
  }

  Path file() {
    return file;
  }

  void add(byte[] line) throws IOException {
    unwritten.add(line);
    if (unwritten.isFull()) {
      sync();
    }
  }

  void sync() throws IOException {
    if (unwritten.length() == 0) {
      return;
    }
    boolean there = Files.exists(file);
    try (Disk.Handle handle = there ? disk.open(file) : disk.create(file, mode)) {
      cutTornLine(handle);
      unwritten.moveTo(handle);
    }
    syncName();
  }

  void forEach(RecordVisitor visitor) throws IOException {
    sync();
    if (Files.exists(file)) {
      visitor.read(file, 0);
    }
  }

  /** An empty file that readers ignore until it {@linkplain #replaceWith replaces} this one. */
  LineFile draft() throws IOException {
    Path draft = file.resolveSibling(StreamFiles.name(file) + StreamFiles.UNFINISHED);
    disk.delete(draft);
    return new LineFile(draft, disk, mode);
  }

  void replaceWith(LineFile draft) throws IOException {
    draft.sync();
    if (Files.exists(draft.file)) {
      disk.rename(draft.file, file);
      syncName();
    } else {
      delete();
    }
  }

  /** Not durable: lines that come back are only repeats. */
  void delete() throws IOException {
    disk.delete(file);
  }

  private void syncName() throws IOException {
    disk.syncDirectory(requireNonNull(file.getParent()));
  }

  /** A torn line was never acknowledged, so its sender will send it again. */
  private void cutTornLine(Disk.Handle handle) throws IOException {
    try (SeekableByteChannel in = Files.newByteChannel(file)) {
      ByteBuffer last = ByteBuffer.allocate(1);
      long end = in.size();
      for (; end > 0; end--) {
        if (in.position(end - 1).read(last.clear()) == 1 && last.get(0) == '\n') {
          break;
        }
      }
      if (end < in.size()) {
        handle.truncate(end);
      }
    }
  }
}
