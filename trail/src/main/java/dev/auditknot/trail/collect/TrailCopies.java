package dev.auditknot.trail.collect;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.write.KeyLog;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Tells a trail that an agent or a collector writes from a copy, which lacks {@code state/}. */
public final class TrailCopies {
  private TrailCopies() {}

  public static boolean isCopy(Path trail) throws IOException {
    Path locks = TargetTrail.path(trail, TargetTrail.Folder.LOCKS);
    for (Path stream : StreamFiles.list(trail)) {
      String id = StreamFiles.name(stream);
      if (Format.isStreamId(id)
          && (Files.exists(locks.resolve(id).resolve(Format.STATE_DIRECTORY))
              || (holdsKey(stream) && !isAccessLog(stream)))) {
        return false;
      }
    }
    return true;
  }

  /** A forwarder makes {@code state/} for its cursor in a copy too, so only a key counts. */
  private static boolean holdsKey(Path stream) {
    try {
      return StreamFiles.list(stream.resolve(Format.STATE_DIRECTORY)).stream()
          .anyMatch(file -> StreamFiles.name(file).endsWith(".key"));
    } catch (IOException e) {
      // One that this user may not look into is there.
      return !(e instanceof NoSuchFileException);
    }
  }

  /** Release 0.1.0 began one in any copy that it read. */
  private static boolean isAccessLog(Path stream) {
    try {
      return KeyLog.tail(stream, Long.MAX_VALUE).records().stream()
          .anyMatch(entry -> entry.service().equals(RecordHead.ACCESS_SERVICE));
    } catch (IOException e) {
      return false;
    }
  }
}
