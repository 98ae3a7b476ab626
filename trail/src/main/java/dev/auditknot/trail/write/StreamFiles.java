package dev.auditknot.trail.write;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Lists what a trail's directories hold. */
public final class StreamFiles {
  /** Ends the name of a file, or begins that of a stream, that is still being made. */
  public static final String UNFINISHED = ".tmp";

  private StreamFiles() {}

  public static List<Path> list(Path directory) throws IOException {
    List<Path> entries = new ArrayList<>();
    try (DirectoryStream<Path> listing = Files.newDirectoryStream(directory)) {
      for (Path entry : listing) {
        entries.add(entry);
      }
    } catch (DirectoryIteratorException e) {
      throw new IOException(e);
    }
    Collections.sort(entries);
    return entries;
  }

  /** A stream's segments in order, each in the form that counts. */
  public static List<SegmentName> segments(Path stream) throws IOException {
    Map<Long, SegmentName> byFirstSeq = new TreeMap<>();
    for (Path file : list(stream)) {
      SegmentName name = SegmentName.parse(name(file));
      if (name != null) {
        byFirstSeq.putIfAbsent(name.firstSeq(), name);
      }
    }
    return List.copyOf(byFirstSeq.values());
  }

  /** The trail around a stream or a segment, a directory itself, and null for any other file. */
  public static @Nullable Path trailOf(Path path) throws IOException {
    if (!Files.isDirectory(path) && !Files.isRegularFile(path)) {
      return null;
    }
    Path real = path.toRealPath();
    Path directory = Files.isDirectory(real) ? real : requireNonNull(real.getParent());
    if (Format.isStreamId(String.valueOf(directory.getFileName()))) {
      return directory.getParent();
    }
    return directory.equals(real) ? real : null;
  }

  public static String name(Path path) {
    return String.valueOf(path.getFileName());
  }

  /** Zero for a file that has gone, or is out of reach. */
  static long size(Path file) {
    try {
      return Files.size(file);
    } catch (IOException e) {
      return 0;
    }
  }

  /** Zero for a file that has gone, or is out of reach. */
  static long modifiedMillis(Path file) {
    try {
      return Files.getLastModifiedTime(file).toMillis();
    } catch (IOException e) {
      return 0;
    }
  }

  /** Whether the path is the operating system's, and so can be given to {@code java.io}. */
  static boolean isNative(Path path) {
    return path.getFileSystem().equals(FileSystems.getDefault());
  }
}
