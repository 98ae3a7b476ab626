package dev.auditknot.trail.erase;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.Modes;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;

/** Refuses a trail that could not be rewritten, while nothing has been changed yet. */
final class Preflight {
  private static final String PROBE = "erase.probe";
  private static final long SPARE_BYTES = 256 * 1024;

  /** An erased line may be longer than its record, and its signature does not compress. */
  private static final long BYTES_A_LINE = 512;

  private Preflight() {}

  static void check(List<StreamErasure> streams, List<Path> sideFiles, Disk disk)
      throws IOException {
    long growth = streams.stream().mapToLong(StreamErasure::records).sum() * BYTES_A_LINE;
    for (StreamErasure stream : streams) {
      check(stream.directory(), stream.bytesAtOnce() + growth, disk);
    }
    for (Path file : sideFiles) {
      check(requireNonNull(file.getParent()), Files.size(file), disk);
    }
  }

  private static void check(Path directory, long bytes, Disk disk) throws IOException {
    if (!Files.isWritable(directory)) {
      throw new IOException(
          directory
              + " is read-only for this user; run this as the trail's owner, on a copy that can be written");
    }
    long usable = Files.getFileStore(directory).getUsableSpace();
    if (usable < bytes + SPARE_BYTES) {
      throw new IOException(
          "the disk of "
              + directory
              + " is too full: rewriting needs "
              + (bytes + SPARE_BYTES) / 1024
              + " KB, and "
              + usable / 1024
              + " KB are free; free some space");
    }
    // Files that another user leaves would lock the application out of its own stream.
    Path probe = directory.resolve(PROBE);
    disk.create(probe, Modes.OWNER_ONLY.active()).close();
    UserPrincipal owner = Files.getOwner(anyFileOf(directory, probe));
    boolean ours = Files.getOwner(probe).equals(owner);
    disk.delete(probe);
    if (!ours) {
      throw new IOException(
          directory
              + " is another user's, who could not read the new files; run this as its owner, as with sudo -u "
              + owner.getName());
    }
  }

  /** A volume's folders may be root's, though the application writes the files. */
  private static Path anyFileOf(Path directory, Path probe) throws IOException {
    return StreamFiles.list(directory).stream()
        .filter(file -> Files.isRegularFile(file) && !file.equals(probe))
        .findFirst()
        .orElse(directory);
  }
}
