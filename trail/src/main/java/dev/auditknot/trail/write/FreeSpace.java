package dev.auditknot.trail.write;

import dev.auditknot.trail.format.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/**
 * Warns before a disk is full, and keeps a little of it for the records that explain a full one.
 */
final class FreeSpace {
  static final int RESERVE_BYTES = 32 * 1024;
  private static final long MEGABYTE = 1024 * 1024;

  private final TrailSettings settings;
  private final Path stream;
  private final Path reserve;
  private final long lowBytes;
  private boolean reserved;
  private long uncheckedBytes;

  FreeSpace(Path stream, TrailSettings settings) throws IOException {
    this.settings = settings;
    this.stream = stream;
    reserve = stream.resolve(Format.STATE_DIRECTORY).resolve("reserve");
    reserved = StreamFiles.size(reserve) == RESERVE_BYTES;
    long total = totalBytes(stream);
    long twoSegments = Math.min(settings.rotateBytes(), total / 4) * 2;
    lowBytes = Math.max(twoSegments, Math.min(total / 20, 1024 * MEGABYTE));
  }

  /** Looks again often enough that a fast writer cannot skip the warning. */
  void wrote(int bytes) {
    uncheckedBytes += bytes;
    if (uncheckedBytes > lowBytes / 8) {
      check();
    }
  }

  /** Never fails: the reserve is a help and not a need. */
  void check() {
    uncheckedBytes = 0;
    long usable = usableBytes(stream);
    if (usable < lowBytes && Files.exists(stream)) {
      settings
          .warnings()
          .accept(
              "space",
              "only "
                  + usable / 1024
                  + " KB are free for "
                  + settings.directory()
                  + ", and events are dropped once it is full; free space or set retention.max-size");
    }
    if (!reserved && usable > 8 * RESERVE_BYTES) {
      reserved = true;
      // Random, or a compressing file system would set nothing aside.
      byte[] filler = new byte[RESERVE_BYTES];
      new Random().nextBytes(filler);
      try (Disk.Handle file = settings.disk().create(reserve, Modes.OWNER_ONLY.active())) {
        file.append(filler, filler.length);
      } catch (IOException e) {
        // What is wrong with the disk shows at the next write of a record.
      }
    }
  }

  void releaseReserve() throws IOException {
    settings.disk().delete(reserve);
    reserved = false;
  }

  /** Zero if unknown. {@code File} spares the search of the mount table, which can also fail. */
  static long usableBytes(Path path) {
    try {
      return StreamFiles.isNative(path)
          ? path.toFile().getUsableSpace()
          : Files.getFileStore(path).getUsableSpace();
    } catch (IOException e) {
      return 0;
    }
  }

  private static long totalBytes(Path path) throws IOException {
    return StreamFiles.isNative(path)
        ? path.toFile().getTotalSpace()
        : Files.getFileStore(path).getTotalSpace();
  }
}
