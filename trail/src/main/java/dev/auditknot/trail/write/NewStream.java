package dev.auditknot.trail.write;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.format.SigningKey;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.SystemRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Begins a stream. It is built under another name, so none is ever seen without its first record.
 */
final class NewStream {
  private static final long ABANDONED_MILLIS = TimeUnit.HOURS.toMillis(1);
  private static final String PREFIX = StreamFiles.UNFINISHED + "-";

  private NewStream() {}

  /** Returns null if another process took the stream in the moment before this one locked it. */
  static @Nullable StreamWriter begin(
      TrailSettings settings, @Nullable Previous previous, OpeningProgress progress)
      throws IOException {
    SigningKey.Pair key = SigningKey.generate();
    progress.stepped();
    String id = key.verifying().streamId();
    Author author = settings.author();
    Chain chain = new Chain(id, author.service(), Head.beforeFirstRecord(key));
    Map<String, Object> detail = author.firstDetail(key.verifying(), previous);
    long now = settings.clocks().millis();
    Head head = chain.appendSigned(new SystemRecord(SystemAction.START, now, detail), null, false);
    byte[] firstLine = chain.lines().toByteArray();

    Path stream = settings.directory().resolve(id);
    Path unfinished = settings.directory().resolve(PREFIX + id);
    try {
      progress.stepped();
      build(unfinished, key, firstLine, settings);
      progress.stepped();
      settings.disk().rename(unfinished, stream);
    } catch (IOException e) {
      remove(unfinished, settings.disk());
      throw e;
    }
    StreamLock lock = StreamLock.tryAcquire(stream);
    if (lock == null) {
      return null;
    }
    try {
      settings.disk().syncDirectory(settings.directory());
      KeyLog keyLog = new KeyLog(stream, settings.disk(), 1, firstLine.length);
      Store store = new SegmentStore(stream, 1, keyLog, lock, settings);
      return new StreamWriter(id, author, head, store, Rotation.of(settings), settings.clocks());
    } catch (IOException | RuntimeException | Error e) {
      lock.close();
      throw e;
    }
  }

  /** Removes what a process that died while beginning a stream left behind. */
  static void removeAbandoned(TrailSettings settings) throws IOException {
    for (Path entry : StreamFiles.list(settings.directory())) {
      String name = StreamFiles.name(entry);
      if (name.startsWith(PREFIX)
          && Format.isStreamId(name.substring(PREFIX.length()))
          && settings.clocks().millis() - StreamFiles.modifiedMillis(entry) > ABANDONED_MILLIS) {
        remove(entry, settings.disk());
      }
    }
  }

  private static void build(Path stream, SigningKey.Pair key, byte[] line, TrailSettings settings)
      throws IOException {
    Disk disk = settings.disk();
    disk.createDirectory(stream, settings.modes().directory());
    disk.createDirectory(stream.resolve(Format.STATE_DIRECTORY), Modes.OWNER_ONLY.directory());
    new PrivateKeys(stream, disk).store(key);
    disk.write(stream.resolve(SegmentName.plain(1).fileName()), settings.modes().active(), line);
    disk.write(stream.resolve(Format.KEYS_FILE), settings.modes().active(), line);
    disk.syncDirectory(stream);
  }

  private static void remove(Path path, Disk disk) {
    try {
      if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
        for (Path entry : StreamFiles.list(path)) {
          remove(entry, disk);
        }
      }
      disk.delete(path);
    } catch (IOException e) {
      // Readers ignore it, and a later start tries again.
    }
  }
}
