package dev.auditknot.agent.view;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.SegmentName;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/** The files of a trail as they were at one moment. */
final class TrailFiles {
  /** A directory with streams, each with its segments and a folder of timestamps. */
  private static final int DEPTH = 3;

  private static final int REST_FACTOR = 10;

  private record Stamp(long size, FileTime changed) {}

  /** The checksum of a growing file's first bytes, and its stamp when that last matched. */
  private record Beginning(long checksum, Stamp heldAt) {}

  private final NavigableMap<Path, Stamp> stamps = new TreeMap<>();
  private final Map<Path, Beginning> beginnings = new HashMap<>();
  private long restUntilNanos = System.nanoTime();
  private final boolean single;
  private final boolean export;

  TrailFiles(ViewedTrail trail) {
    single = !Files.isDirectory(trail.path);
    export = trail.export;
    add(trail.path, export ? DEPTH + 1 : DEPTH);
  }

  /** How many bytes a reading of everything goes through. */
  long bytes() {
    return stamps.entrySet().stream()
        .filter(file -> single || isSegment(file.getKey()))
        .mapToLong(file -> file.getValue().size())
        .sum();
  }

  /** The bytes of each stream's newest two segments. */
  long newestBytes() {
    Map<Path, Integer> taken = new HashMap<>();
    return stamps.descendingMap().entrySet().stream()
        .filter(file -> isSegment(file.getKey()))
        .filter(file -> taken.merge(file.getKey().resolveSibling(""), 1, Integer::sum) <= 2)
        .mapToLong(file -> file.getValue().size())
        .sum();
  }

  /** Call before the files are checked, so that an edit cannot pass for an append later. */
  void noteBeginnings() {
    stamps.forEach(
        (file, stamp) -> {
          if (mayGrow(file) && Files.isRegularFile(file)) {
            beginnings.put(file, new Beginning(checksum(file, stamp.size()), stamp));
          }
        });
  }

  /**
   * Whether any has changed since, other than as a file that a writer appends to.
   *
   * @param removals whether a file that has left its directory counts, as by sealing or retention
   */
  boolean wereAltered(boolean removals) {
    for (Map.Entry<Path, Stamp> file : stamps.entrySet()) {
      Path path = file.getKey();
      Stamp now = stamp(path);
      boolean excused =
          now == null
              ? !removals && !single && !export && Files.isDirectory(path.resolveSibling(""))
              : now.size() > file.getValue().size() && mayGrow(path);
      if (!excused && !file.getValue().equals(now)) {
        return true;
      }
    }
    return hasEditedBeginning();
  }

  /** A busy writer's file would be read at every call, so this pauses between readings. */
  private boolean hasEditedBeginning() {
    long start = System.nanoTime();
    if (start - restUntilNanos < 0) {
      return false;
    }
    for (Map.Entry<Path, Beginning> file : beginnings.entrySet()) {
      Stamp now = stamp(file.getKey());
      if (now != null && !now.equals(file.getValue().heldAt())) {
        long checksum = checksum(file.getKey(), requireNonNull(stamps.get(file.getKey())).size());
        if (checksum != file.getValue().checksum()) {
          return true;
        }
        file.setValue(new Beginning(checksum, now));
      }
    }
    restUntilNanos = start + REST_FACTOR * (System.nanoTime() - start);
    return false;
  }

  /** Of the file's first bytes; negative if they cannot be read. It only decides when to check. */
  private static long checksum(Path file, long length) {
    try (CheckedInputStream in =
        new CheckedInputStream(
            new BufferedInputStream(Files.newInputStream(file), 1 << 16), new CRC32C())) {
      in.skipNBytes(length);
      return in.getChecksum().getValue();
    } catch (IOException e) {
      return -1;
    }
  }

  private boolean mayGrow(Path file) {
    Path next = stamps.higherKey(file);
    boolean finished =
        next != null
            && isSegment(file)
            && name(next).matches("\\d+\\.jsonl.*")
            && Objects.equals(next.getParent(), file.getParent());
    return !export
        && (single
            ? !name(file).matches("(?i).*\\.(zip|tar|t?gz|zst|age)")
            : name(file).endsWith(".jsonl") && !finished);
  }

  private void add(Path path, int depth) {
    if (!Files.isDirectory(path)) {
      Optional.ofNullable(stamp(path)).ifPresent(stamp -> stamps.put(path, stamp));
    } else if (depth > 0) {
      try (Stream<Path> children = Files.list(path)) {
        children
            .filter(
                child ->
                    export
                        || name(child).matches("[0-9a-fA-F]{32}|\\d+\\..*|keys\\.jsonl|timestamps")
                        || name(path).equals("timestamps"))
            .forEach(child -> add(child, depth - 1));
      } catch (IOException | UncheckedIOException e) {
        // Reading will tell whether it matters.
      }
    }
  }

  /** Uses ctime where there is one, since unlike mtime it cannot be set back. */
  private static @Nullable Stamp stamp(Path file) {
    try {
      BasicFileAttributes basic = Files.readAttributes(file, BasicFileAttributes.class);
      boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
      return new Stamp(
          basic.size(),
          unix ? (FileTime) Files.getAttribute(file, "unix:ctime") : basic.lastModifiedTime());
    } catch (IOException e) {
      return null;
    }
  }

  private static boolean isSegment(Path file) {
    return SegmentName.parse(name(file)) != null;
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }
}
