package dev.auditknot.agent.forward.source;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.LocalDisk;
import dev.auditknot.trail.write.Modes;
import dev.auditknot.trail.write.StreamFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The cursors of forwarders and archives, in a stream's {@code state/}. Each is one line of fixed
 * length with a checksum, and is overwritten in place, which a full disk allows too.
 */
enum CursorFiles {
  FORWARD("forward-"),
  ARCHIVE("archive-");

  private static final String SUFFIX = ".cursor";
  private static final int READ_ATTEMPTS = 3;
  private static final Disk DISK = new LocalDisk(Runnable::run);

  /** A cursor that only this process may move, until it is closed. */
  record Locked(FileChannel lock, RandomAccessFile file) implements Closeable {
    /** Durable on return, as retention acts on it. */
    void save(byte[] line) throws IOException {
      file.seek(0);
      file.write(line);
    }

    @Override
    public void close() throws IOException {
      try (lock) {
        file.close();
      }
    }
  }

  private final String prefix;

  CursorFiles(String prefix) {
    this.prefix = prefix;
  }

  Path of(Path stream, String name) {
    return stream.resolve(Format.STATE_DIRECTORY).resolve(prefix + name + SUFFIX);
  }

  /** The names that have a cursor in the stream. */
  List<String> names(Path stream) throws IOException {
    List<String> names = new ArrayList<>();
    Path state = stream.resolve(Format.STATE_DIRECTORY);
    for (Path file : Files.isDirectory(state) ? StreamFiles.list(state) : List.<Path>of()) {
      String name = StreamFiles.name(file);
      if (name.startsWith(prefix) && name.endsWith(SUFFIX)) {
        names.add(name.substring(prefix.length(), name.length() - SUFFIX.length()));
      }
    }
    return names;
  }

  /** Returns null if another process holds the lock. */
  @Nullable Locked tryLock(Path stream, String name) throws IOException {
    // A file of its own, since reading the cursor would drop a lock on it.
    FileChannel lock = FileChannel.open(create(stream, name, ".lock"), StandardOpenOption.WRITE);
    Locked locked = null;
    try {
      if (lock.tryLock() != null) {
        locked =
            new Locked(lock, new RandomAccessFile(create(stream, name, SUFFIX).toFile(), "rwd"));
      }
      return locked;
    } finally {
      if (locked == null) {
        lock.close();
      }
    }
  }

  /** Shows that the cursor is still in use, so that the stream's writer spares what lies ahead. */
  void touch(Path stream, String name) throws IOException {
    Files.setLastModifiedTime(
        create(stream, name, SUFFIX), FileTime.fromMillis(System.currentTimeMillis()));
  }

  /**
   * Empty for a cursor that is missing or damaged. Needs no lock: a read that meets a write fails
   * the decoder's checksum, and is tried again.
   */
  <T> Optional<T> read(Path stream, String name, int length, Function<byte[], Optional<T>> decoder)
      throws IOException {
    Optional<T> cursor = Optional.empty();
    for (int attempt = 0; attempt < READ_ATTEMPTS && cursor.isEmpty(); attempt++) {
      try (InputStream in = Files.newInputStream(of(stream, name))) {
        byte[] line = in.readNBytes(length);
        cursor = line.length == length ? decoder.apply(line) : cursor;
      } catch (NoSuchFileException e) {
        break;
      }
    }
    return cursor;
  }

  /** A file beside the cursor, for this user alone. A copied stream may lack {@code state/}. */
  Path create(Path stream, String name, String suffix) throws IOException {
    Path state = stream.resolve(Format.STATE_DIRECTORY);
    Path file = state.resolve(prefix + name + suffix);
    if (!Files.exists(file)) {
      try {
        DISK.createDirectory(state, Modes.OWNER_ONLY.directory());
      } catch (FileAlreadyExistsException e) {
        // As it nearly always does.
      }
      if (file.toFile().createNewFile()) {
        DISK.setMode(file, Modes.OWNER_ONLY.active());
        DISK.syncDirectory(state);
      }
    }
    return file;
  }
}
