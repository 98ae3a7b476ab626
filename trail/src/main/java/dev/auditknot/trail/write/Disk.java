package dev.auditknot.trail.write;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Every change to a trail's files goes through here, so that tests can fail each one and cut the
 * power. Nothing is durable until its file, or for a name its directory, is synced. Modes are
 * written like {@code rw-------}.
 */
public interface Disk {
  /** A file that is open for writing. */
  interface Handle extends Closeable {
    /** On failure, any first part of the bytes may have reached the file. */
    void append(byte[] bytes, int length) throws IOException;

    void overwrite(long offset, byte[] bytes, int length) throws IOException;

    void truncate(long length) throws IOException;

    void sync() throws IOException;
  }

  /** Creates an empty file in place of any that has this name. */
  Handle create(Path file, String mode) throws IOException;

  Handle open(Path existingFile) throws IOException;

  void createDirectory(Path directory, String mode) throws IOException;

  void setMode(Path path, String mode) throws IOException;

  void rename(Path from, Path to) throws IOException;

  /** Does nothing where there is no such file. */
  void delete(Path path) throws IOException;

  void syncDirectory(Path directory) throws IOException;

  /** Creates a file with synced content. Its name is not yet durable. */
  default void write(Path file, String mode, byte[] content) throws IOException {
    try (Handle handle = create(file, mode)) {
      handle.append(content, content.length);
      handle.sync();
    }
  }
}
