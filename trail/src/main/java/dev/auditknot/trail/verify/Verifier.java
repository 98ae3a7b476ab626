package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.proof.ExportFiles;
import dev.auditknot.trail.read.Tap;
import dev.auditknot.trail.read.parallel.Listing;
import dev.auditknot.trail.read.parallel.Pipeline;
import dev.auditknot.trail.read.parallel.Workers;
import dev.auditknot.trail.read.source.Archive;
import dev.auditknot.trail.read.source.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Verifies a trail, a stream's directory, a segment, an archive, an export or a loose file, also
 * while it is written. It writes nothing. A break is a result; an IOException means that there is
 * no verdict.
 */
public final class Verifier {
  private final Job job;
  private final PerStream perStream;

  /** What is done with a stream's directory. */
  interface PerStream {
    StreamReport check(Path directory, Job job) throws IOException;
  }

  Verifier(Job job, PerStream perStream) {
    this.job = job;
    this.perStream = perStream;
  }

  /**
   * Applies every rule of the format.
   *
   * @throws NoTrailException if the path holds no stream
   */
  public static TrailReport verify(Path path, VerifyOptions options) throws IOException {
    try (Reading reading = new Reading(path, options, Tap.NONE)) {
      return reading.read();
    }
  }

  /**
   * Finds each stream's {@link StreamReport#newest} record, and syncs it, so that a power cut
   * cannot take back what was anchored. Of a directory it checks only the segment with that record.
   */
  public static TrailReport findNewest(Path path, VerifyOptions options) throws IOException {
    try (Workers workers = new Workers();
        ExportFiles export = ExportFiles.at(path)) {
      if (export != null) {
        throw new NoTrailException(path, "it is an export; anchors are taken from the trail");
      }
      Job job = Job.of(options, workers, Tap.NONE);
      return new Verifier(job, (directory, in) -> new StreamCheck(directory, in).newest())
          .check(path);
    }
  }

  TrailReport check(Path path) throws IOException {
    try (ExportFiles export = ExportFiles.at(path)) {
      return export == null ? trail(path) : ExportCheck.run(export, job);
    }
  }

  private TrailReport trail(Path path) throws IOException {
    if (Files.readAttributes(path, BasicFileAttributes.class).isDirectory()) {
      return directory(path);
    }
    String fileName = String.valueOf(path.getFileName());
    SegmentName segment = SegmentName.parse(fileName);
    if (segment != null) {
      TapFeed feed = new TapFeed(job.tap());
      job.tap().beginLastStream();
      return one(
          path,
          feed.settle(
              path,
              () -> new SegmentsCheck(Selection.segment(path, segment, job), job, feed).run(null)));
    }
    if (fileName.equals(Format.KEYS_FILE)) {
      throw new NoTrailException(path, "it holds only copies of some records; name its directory");
    }
    try (Archive archive = Archive.at(path)) {
      return all(path, archive == null ? loose(path) : archived(path, archive));
    }
  }

  private TrailReport loose(Path path) throws IOException {
    TrailReport found = LooseCheck.run(path, job);
    List<Note> notes = new ArrayList<>(found.notes());
    if (job.options().timestampRoots != null) {
      notes.add(
          new Note(
              Note.Kind.NO_TIMESTAMP,
              "Captured output holds no timestamps, so only the host's own clock dates it."));
    }
    return new TrailReport(found.streams(), notes);
  }

  private TrailReport archived(Path path, Archive archive) throws IOException {
    if (archive.streams().isEmpty()) {
      throw new NoTrailException(
          path, "the archive holds no stream; if it holds captured output, unpack that");
    }
    return new TrailReport(
        new Verifier(job.in(archive), perStream).streams(archive.streams()), List.of());
  }

  private TrailReport directory(Path path) throws IOException {
    Listing listing = Listing.of(Source.DISK, path);
    boolean named = listing.streamId().isPresent();
    boolean hasSegments = !listing.segments().isEmpty();
    boolean isStream = hasSegments || (named && Files.exists(path.resolve(Format.KEYS_FILE)));
    if (listing.streams().isEmpty()) {
      if (!isStream) {
        throw new NoTrailException(
            path,
            "it holds no stream and no segment; name the agent's dir, which is \"audit\" by default");
      }
      return one(path, streams(List.of(path)).get(0));
    }
    List<Path> directories = new ArrayList<>(listing.streams());
    if (named && isStream) {
      // A sound stream put inside a broken one must not hide it.
      directories.add(0, path);
    }
    return all(path, new TrailReport(streams(directories), List.of()));
  }

  /** The largest goes last, since a query has to hold the matches of all the others. */
  private List<StreamReport> streams(List<Path> directories) throws IOException {
    long[] sizes =
        directories.size() == 1
            ? new long[1]
            : directories.stream().mapToLong(this::size).toArray();
    int largest = 0;
    for (int i = 0; i < sizes.length; i++) {
      largest = sizes[i] >= sizes[largest] ? i : largest;
    }
    StreamReport[] reports = new StreamReport[sizes.length];
    Queue<Integer> small = new ConcurrentLinkedQueue<>();
    for (int i = 0; i < sizes.length; i++) {
      if (i != largest && sizes[i] <= Pipeline.SMALL_BYTES) {
        small.add(i);
      } else if (i != largest) {
        reports[i] = perStream.check(directories.get(i), job);
      }
    }
    // A large stream keeps all workers busy by itself. Small ones do so only side by side.
    job.workers().drain(small, i -> reports[i] = perStream.check(directories.get(i), job));
    job.tap().beginLastStream();
    reports[largest] = perStream.check(directories.get(largest), job);
    return List.of(reports);
  }

  private long size(Path directory) {
    long bytes = 0;
    try {
      for (String name : job.source().names(directory)) {
        bytes +=
            SegmentName.parse(name.toLowerCase(Locale.ROOT)) == null
                ? 0
                : Pipeline.FILE_BYTES + job.source().size(directory.resolve(name));
      }
    } catch (IOException | InvalidPathException e) {
      // A guess will do, and reading will tell whether it matters.
    }
    return bytes;
  }

  /** Reports on a lone stream. If it has an anchor, those of other streams only get a note. */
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
