package dev.auditknot.trail.collect;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.write.CollectorLog;
import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.KeyLog;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Tells a trail that an agent or a collector writes from a copy, which lacks {@code state/}. */
public final class TrailCopies {
  private TrailCopies() {}

  public static boolean isCopy(Path trail) throws IOException {
    Path locks = TargetTrail.path(trail, TargetTrail.Folder.LOCKS);
    for (Path stream : StreamFiles.list(trail)) {
      String id = StreamFiles.name(stream);
      if (Format.isStreamId(id)
          && (Files.exists(locks.resolve(id).resolve(Format.STATE_DIRECTORY))
              || (CollectorLog.holdsKey(stream) && !isAccessLog(stream)))) {
        return false;
      }
    }
    return true;
  }

  /** What a collector locks for its turn at a stream; null if none collects it. */
  public static @Nullable Path collectorsLock(Path stream) {
    Path trail = stream.getParent();
    Path turn =
        trail == null
            ? null
            : TargetTrail.path(trail, TargetTrail.Folder.LOCKS).resolve(StreamFiles.name(stream));
    return turn != null && Files.isDirectory(turn.resolve(Format.STATE_DIRECTORY)) ? turn : null;
  }

  /** For the holder of that lock, who is about to change the stream's files. */
  public static void makeCollectorsReread(Path turn, Disk disk) throws IOException {
    disk.delete(turn.resolve(StreamTurns.OWNER_FILE));
  }

  /** Release 0.1.0 began a log of readers in any trail that it read, so one proves no writer. */
  private static boolean isAccessLog(Path stream) {
    try {
      return KeyLog.tail(stream, Long.MAX_VALUE).records().stream()
          .anyMatch(entry -> entry.service().equals(RecordHead.ACCESS_SERVICE));
    } catch (IOException e) {
      return false;
    }
  }
}
