package dev.auditknot.trail.read.parallel;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.LineReader;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * What a directory held at one moment.
 *
 * @param segments by first seq, each with its forms, the one that counts first
 * @param checksummed the segment files that a {@code .sha256} file names
 */
public record Listing(
    Source source,
    Path directory,
    List<Path> streams,
    NavigableMap<Long, List<SegmentName>> segments,
    Set<SegmentName> checksummed,
    List<String> tornFiles) {

  public static Listing of(Source source, Path directory) throws IOException {
    Listing listing =
        new Listing(
            source,
            directory,
            new ArrayList<>(),
            new TreeMap<>(),
            new HashSet<>(),
            new ArrayList<>());
    // The plain form's name is the start of the others', so it sorts first.
    List<String> names = new ArrayList<>(source.names(directory));
    names.sort(String.CASE_INSENSITIVE_ORDER);
    for (String name : names) {
      listing.add(name);
    }
    return listing;
  }

  /** A trail's streams, less those that are known, which cost no look at the disk. */
  public static List<Path> streamsIn(Source source, Path trail, Set<Path> known)
      throws IOException {
    return source.names(trail).stream()
        .filter(name -> isStream(source, trail, name, known))
        .map(trail::resolve)
        .sorted()
        .toList();
  }

  private static boolean isStream(Source source, Path trail, String name, Set<Path> known) {
    return Format.isStreamId(name.toLowerCase(Locale.ROOT))
        && !known.contains(trail.resolve(name))
        && !source.isFile(trail.resolve(name));
  }

  /** The directory's name, if that is a stream id. */
  public Optional<String> streamId() {
    return Optional.ofNullable(directory.toAbsolutePath().normalize().getFileName())
        .map(name -> name.toString().toLowerCase(Locale.ROOT))
        .filter(Format::isStreamId);
  }

  /** The segments that hold this many of the newest records. */
  public NavigableMap<Long, List<SegmentName>> holdingLast(long records) throws IOException {
    if (records == Long.MAX_VALUE || segments.size() < 2) {
      return segments;
    }
    SegmentName newest = segments.lastEntry().getValue().get(0);
    Long from = segments.floorKey(newest.firstSeq() + countLines(newest) - records);
    return from == null ? segments : segments.tailMap(from, true);
  }

  /** Too low a count only makes the caller read more. */
  private long countLines(SegmentName segment) throws IOException {
    if (segment.form() != SegmentName.Form.PLAIN) {
      return 0;
    }
    try (InputStream in = source.open(directory.resolve(segment.fileName()))) {
      return new LineReader(in).countRest();
    } catch (MalformedTrailException | NoSuchFileException e) {
      return 0;
    }
  }

  private void add(String spelt) {
    String name = spelt.toLowerCase(Locale.ROOT);
    boolean checksum = name.endsWith(Format.CHECKSUM_SUFFIX);
    SegmentName segment =
        SegmentName.parse(
            name.substring(0, name.length() - (checksum ? Format.CHECKSUM_SUFFIX.length() : 0)));
    if (segment != null && checksum) {
      checksummed.add(segment);
    } else if (segment != null) {
      List<SegmentName> forms =
          segments.computeIfAbsent(segment.firstSeq(), seq -> new ArrayList<>(1));
      if (!forms.contains(segment)) {
        forms.add(segment);
      }
    } else if (name.endsWith(".torn")) {
      tornFiles.add(name);
    } else if (isStream(source, directory, spelt, Set.of())) {
      streams.add(directory.resolve(spelt));
    }
  }
}
