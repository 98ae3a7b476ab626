package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Verifies a trail, a stream's directory, a segment or a loose file, also while it is written. It
 * writes nothing. A break is a result; an IOException means that there is no verdict.
 */
public final class Verifier {
  private final Job job;
  private final boolean newestOnly;

  private Verifier(Job job, boolean newestOnly) {
    this.job = job;
    this.newestOnly = newestOnly;
  }

  /**
   * Applies every rule of the format.
   *
   * @throws NoTrailException if the path holds no stream
   */
  public static TrailReport verify(Path path, VerifyOptions options) throws IOException {
    try (Workers workers = new Workers()) {
      return new Verifier(Job.of(options, workers), false).check(path);
    }
  }

  /**
   * Finds each stream's {@link StreamReport#newest} record, and syncs it, so that a power cut
   * cannot take back what was anchored. Of a directory it checks only the segment with that record.
   */
  public static TrailReport findNewest(Path path) throws IOException {
    try (Workers workers = new Workers()) {
      return new Verifier(Job.of(VerifyOptions.DEFAULTS, workers), true).check(path);
    }
  }

  private TrailReport check(Path path) throws IOException {
    if (Files.readAttributes(path, BasicFileAttributes.class).isDirectory()) {
      return directory(path);
    }
    String fileName = String.valueOf(path.getFileName());
    SegmentName segment = SegmentName.parse(fileName);
    if (segment != null) {
      return one(
          path,
          Retry.untilSettled(
              path, () -> SegmentsCheck.run(Selection.segment(path, segment), null, job)));
    }
    if (fileName.equals(Format.KEYS_FILE)) {
      throw new NoTrailException(path, "it holds only copies of some records; name its directory");
    }
    return all(path, LooseCheck.run(path, job));
  }

  private TrailReport directory(Path path) throws IOException {
    Listing listing = Listing.of(path);
    boolean named = listing.streamId().isPresent();
    boolean hasSegments = !listing.segments().isEmpty();
    boolean isStream = hasSegments || (named && Files.exists(KeysFile.in(path).file()));
    if (listing.streams().isEmpty()) {
      if (!isStream) {
        throw new NoTrailException(
            path,
            "it holds no stream and no segment; name the agent's dir, which is \"audit\" by default");
      }
      return one(path, stream(path));
    }
    List<StreamReport> streams = new ArrayList<>();
    if (named && isStream) {
      // A sound stream put inside a broken one must not hide it.
      streams.add(stream(path));
    }
    for (Path stream : listing.streams()) {
      streams.add(stream(stream));
    }
    return all(path, new TrailReport(streams, List.of()));
  }

  private StreamReport stream(Path directory) throws IOException {
    if (newestOnly) {
      return Retry.untilSettled(directory, () -> newest(directory));
    }
    long last = job.options().last();
    StreamReport report = Retry.untilSettled(directory, () -> last(directory, last));
    Break.Kind kind = report.broken() == null ? null : report.broken().kind();
    // The fault may lie in keys.jsonl alone, which a stream that is read whole may not need.
    return last != Long.MAX_VALUE
            && (kind == Break.Kind.KEYS
                || kind == Break.Kind.SIGNATURE
                || kind == Break.Kind.BEGINNING)
        ? Retry.untilSettled(directory, () -> last(directory, Long.MAX_VALUE))
        : report;
  }

  private StreamReport last(Path directory, long records) throws IOException {
    KeysFile.Entry newestKey = KeysFile.in(directory).newest().orElse(null);
    return SegmentsCheck.run(Selection.last(directory, records), newestKey, job);
  }

  private StreamReport newest(Path directory) throws IOException {
    Selection selection = Selection.newest(directory);
    StreamReport report = SegmentsCheck.run(selection, null, job);
    selection.inputs().forEach(Input::sync);
    return report;
  }

  /** Anchors of a trail's other streams are beside the point, if one of them is for this stream. */
  private TrailReport one(Path path, StreamReport stream) {
    int others = job.anchors().size() - 1;
    if (!job.anchors().containsKey(stream.stream()) || others == 0) {
      return new TrailReport(withMissing(path, List.of(stream)), List.of());
    }
    String text =
        "The anchors of "
            + Note.count(others, "other stream")
            + " were not checked; verify the whole trail for that.";
    return new TrailReport(List.of(stream), List.of(new Note(Note.Kind.OTHER_ANCHORS, text)));
  }

  private TrailReport all(Path path, TrailReport found) {
    List<Note> notes = new ArrayList<>(found.notes());
    notes.add(
        new Note(
            Note.Kind.MISSING_STREAMS,
            "A stream that was removed whole shows only against an anchor of its own."));
    return new TrailReport(withMissing(path, found.streams()), List.copyOf(notes));
  }

  private List<StreamReport> withMissing(Path path, List<StreamReport> found) {
    Map<String, List<Anchor>> missing = new TreeMap<>(job.anchors());
    found.forEach(stream -> missing.remove(stream.stream()));
    List<StreamReport> streams = new ArrayList<>(found);
    missing.forEach((stream, anchors) -> streams.add(StreamReport.missing(anchors.get(0), path)));
    return List.copyOf(streams);
  }
}
