package dev.auditknot.trail.read.source;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.format.TokenName;
import dev.auditknot.trail.read.Decoding;
import dev.auditknot.trail.read.Packing;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The streams in a tar or zip file, at any depth. Their paths go on from the archive's own, as in
 * {@code backup.tgz/audit/5f0c/keys.jsonl}, and are only names: nothing is written under them.
 */
public final class Archive implements Source, Closeable {
  private static final int MAX_ENTRIES = 100_000;
  private static final int MAX_NAME_CHARS = 1024;
  private static final long MIN_ROOM_BYTES = 256L << 20;
  private static final int MAX_GROWTH = 100;

  private final Path file;
  private final long roomBytes;
  private final Map<Path, Map<String, Member>> streams = new TreeMap<>();
  private final Map<Path, Map<String, Member>> tokens = new HashMap<>();
  private final List<Closeable> held = new ArrayList<>();
  private int entries;
  private long entryBytes;

  /** A file of a stream, under its name in the archive. */
  record Member(String name, long size, IOSupplier<InputStream> content) {}

  private Archive(Path file) throws IOException {
    this.file = file;
    roomBytes = Math.max(MIN_ROOM_BYTES, MAX_GROWTH * Files.size(file));
  }

  /** Null for a file that is no archive, and for a pipe, whose first bytes must stay unread. */
  public static @Nullable Archive at(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return null;
    }
    Packing packing;
    try (InputStream in = Decoding.unpacked(Files.newInputStream(file))) {
      packing = Packing.of(in.readNBytes(Packing.HEAD_BYTES));
    } catch (IOException e) {
      // Reading it as captured output will name the fault.
      return null;
    }
    if (packing != Packing.TAR && packing != Packing.ZIP) {
      return null;
    }
    Archive archive = new Archive(file);
    try {
      if (packing == Packing.ZIP) {
        ZipIndex.fill(archive, file);
      } else {
        TarIndex.fill(archive, file);
      }
      archive.requireEachStreamOnce();
      return archive;
    } catch (IOException | RuntimeException e) {
      archive.close();
      throw e instanceof Refusal refusal
          ? refusal
          : new IOException(
              file + " is a damaged or cut archive (" + e.getMessage() + "); copy it again", e);
    }
  }

  /** The directories that hold a stream. */
  public List<Path> streams() {
    return List.copyOf(streams.keySet());
  }

  @Override
  public List<String> names(Path directory) {
    return List.copyOf(holderOf(directory).getOrDefault(directory, Map.of()).keySet());
  }

  @Override
  public boolean isFile(Path path) {
    return member(path) != null;
  }

  @Override
  public InputStream open(Path path) throws IOException {
    Member member = member(path);
    if (member == null) {
      throw new NoSuchFileException(path.toString());
    }
    return member.content().get();
  }

  @Override
  public long size(Path path) {
    Member member = member(path);
    return member == null ? 0 : member.size();
  }

  @Override
  public void close() throws IOException {
    for (Closeable each : held) {
      each.close();
    }
  }

  <T extends Closeable> T hold(T resource) {
    held.add(resource);
    return resource;
  }

  /** Counts an entry against the limits, and tells whether it is a file of a stream. */
  boolean admits(String name, long size) throws IOException {
    if (++entries > MAX_ENTRIES) {
      throw refusal("has more than 100,000 entries");
    } else if (size < 0 || size > roomBytes - entryBytes) {
      throw refusal("unpacks to more than 256 MiB, and to more than 100 times its size");
    } else if (name.length() > MAX_NAME_CHARS) {
      throw refusal("has a name of more than 1,024 characters");
    }
    entryBytes += size;
    Path path = pathOf(name);
    String last = nameOf(path);
    boolean directory = name.endsWith("/") || name.endsWith("\\");
    // The Finder keeps attributes in a second tree of the same directories.
    if (directory && Format.isStreamId(last) && !name.contains("__MACOSX")) {
      streams.computeIfAbsent(path, key -> new HashMap<>());
    }
    return !directory && !path.equals(file) && isOfStream(last, nameOf(path.resolveSibling("")));
  }

  /**
   * Adds a file that was admitted.
   *
   * @param replaces whether unpacking puts it over an earlier entry of the same name without a word
   */
  void add(Member member, boolean replaces) throws IOException {
    Path path = pathOf(member.name());
    Member earlier =
        holderOf(path.resolveSibling(""))
            .computeIfAbsent(path.resolveSibling(""), key -> new HashMap<>())
            .put(nameOf(path), member);
    if (earlier != null && !(replaces && earlier.name().equals(member.name()))) {
      throw refusal(
          "holds " + member.name() + " twice, and programs differ in which one they take");
    }
  }

  IOException refusal(String what) {
    return new Refusal(
        file + " " + what + "; if you trust it, unpack it and name the trail's directory");
  }

  private void requireEachStreamOnce() throws IOException {
    Map<String, Path> seen = new HashMap<>();
    for (Path directory : streams.keySet()) {
      Path other =
          Format.isStreamId(nameOf(directory)) ? seen.put(nameOf(directory), directory) : null;
      if (other != null) {
        throw refusal(
            "holds two copies of a stream, "
                + file.relativize(other)
                + " and "
                + file.relativize(directory));
      }
    }
  }

  private @Nullable Member member(Path path) {
    return holderOf(path.resolveSibling(""))
        .getOrDefault(path.resolveSibling(""), Map.of())
        .get(nameOf(path));
  }

  private Map<Path, Map<String, Member>> holderOf(Path directory) {
    return nameOf(directory).equals(TokenName.DIRECTORY) ? tokens : streams;
  }

  /** Keeps only characters that every system allows in a path. */
  private Path pathOf(String name) {
    Path path = file;
    for (String part : name.split("[/\\\\]", -1)) {
      if (!part.isEmpty() && !part.equals(".")) {
        path = path.resolve(part.equals("..") ? "__" : part.replaceAll("[^\\w.@+-]", "_"));
      }
    }
    return path;
  }

  private static String nameOf(Path path) {
    return String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
  }

  private static boolean isOfStream(String name, String directory) {
    if (directory.equals(TokenName.DIRECTORY)) {
      return TokenName.parse(name) != null;
    }
    return SegmentName.parse(name.replaceFirst("\\.sha256$", "")) != null
        || name.equals(Format.KEYS_FILE)
        || (name.endsWith(".torn") && !name.startsWith(".") && Format.isStreamId(directory));
  }

  /** An archive that is whole, but past a limit or ambiguous. */
  private static final class Refusal extends IOException {
    private static final long serialVersionUID = 1;

    Refusal(String message) {
      super(message);
    }
  }
}
