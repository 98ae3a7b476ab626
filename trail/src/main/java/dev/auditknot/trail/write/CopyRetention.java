package dev.auditknot.trail.write;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.LineReader;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.write.RetentionLimits.Candidate;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Retention for streams that are written elsewhere: chooses as {@link Retention} does, among all of
 * them together. Signing for a deletion is the caller's part. One thread owns it.
 */
public final class CopyRetention {
  /** A running agent changes its key far more often. */
  private static final long IDLE_MILLIS = TimeUnit.DAYS.toMillis(1);

  /** What can go of a segment: its records through a seq, none of which is later than a time. */
  private record Part(long throughSeq, long millis) {}

  /** An idle stream's newest segment at one length. */
  private record Idle(long firstSeq, long length, @Nullable Part part) {}

  private final TrailSettings settings;
  private final RetentionLimits limits;
  private final AgeClock clock;
  private final Map<Path, SegmentEnds> ends = new HashMap<>();
  private final Map<Path, Idle> idle = new HashMap<>();

  public CopyRetention(TrailSettings settings, RetentionLimits limits) {
    this.settings = settings;
    this.limits = limits;
    clock = new AgeClock(settings.clocks());
  }

  /**
   * For each stream that is to lose records, the last seq that goes. It ends a segment, or in an
   * idle stream comes just before the last signed record.
   *
   * @param unreadable is told of each stream that is left out
   */
  public Map<Path, Long> choose(List<Path> streams, BiConsumer<Path, IOException> unreadable) {
    ends.keySet().retainAll(new HashSet<>(streams));
    idle.keySet().retainAll(ends.keySet());
    Map<Path, Deque<Candidate>> candidates = new LinkedHashMap<>();
    Map<Path, Map<Long, Long>> throughSeqs = new HashMap<>();
    long totalBytes = 0;
    for (Path stream : limits.keepsEverything() ? List.<Path>of() : streams) {
      Deque<Candidate> ofStream = new ArrayDeque<>();
      Map<Long, Long> through = new HashMap<>();
      try {
        totalBytes += survey(stream, ofStream, through);
        candidates.put(stream, ofStream);
        throughSeqs.put(stream, through);
      } catch (IOException e) {
        ends.remove(stream);
        unreadable.accept(stream, e);
      }
    }
    Map<Path, Long> chosen = limits.choose(candidates, totalBytes, clock.millis());
    chosen.replaceAll(
        (stream, firstSeq) ->
            requireNonNull(requireNonNull(throughSeqs.get(stream)).get(firstSeq)));
    return chosen;
  }

  /** Deletes each form of the stream's oldest segment, durably. */
  public void delete(Path stream, long firstSeq) throws IOException {
    Retention.deleteSegment(stream, firstSeq, settings.disk());
  }

  private long survey(Path stream, Deque<Candidate> candidates, Map<Long, Long> throughSeqs)
      throws IOException {
    List<SegmentName> segments = StreamFiles.segments(stream);
    SegmentEnds known = endsOf(stream, segments);
    long totalBytes = 0;
    for (int i = 0; i < segments.size(); i++) {
      SegmentName segment = segments.get(i);
      long bytes = StreamFiles.size(stream.resolve(segment.fileName()));
      totalBytes += bytes;
      if (candidates.size() == i) {
        Part part =
            i + 1 < segments.size()
                ? before(stream, segments.subList(i + 1, segments.size()), known)
                : ofIdle(stream, segment, bytes, known);
        if (part != null) {
          candidates.add(new Candidate(segment.firstSeq(), bytes, part.millis()));
          throughSeqs.put(segment.firstSeq(), part.throughSeq());
        }
      }
    }
    return totalBytes;
  }

  /** The finished segment before these. It goes only once they hold a record. */
  private static @Nullable Part before(Path stream, List<SegmentName> later, SegmentEnds known)
      throws IOException {
    SegmentName next = later.get(0);
    Path file = stream.resolve(next.fileName());
    SegmentEnds.End end = known.endingAt(next.firstSeq() - 1);
    if (StreamFiles.size(file) == 0) {
      return null;
    } else if (end != null) {
      return new Part(end.throughSeq(), end.millis());
    }
    // It was split off an idle stream, and what follows it tells its age.
    if (later.size() > 1) {
      SegmentEnds.End resumed = known.endingAt(later.get(1).firstSeq() - 1);
      if (resumed != null) {
        return new Part(next.firstSeq() - 1, resumed.millis());
      }
      // The next one was split off too.
      Part after = before(stream, later.subList(1, later.size()), known);
      return after == null ? null : new Part(next.firstSeq() - 1, after.millis());
    }
    try (InputStream in = Files.newInputStream(file)) {
      LineReader lines = new LineReader(in);
      RecordHead first = lines.next() ? lines.record(new RecordScanner()) : null;
      return first == null || !first.signed()
          ? null
          : new Part(next.firstSeq() - 1, Math.max(first.timestampMillis(), known.latestMillis()));
    }
  }

  private @Nullable Part ofIdle(Path stream, SegmentName newest, long length, SegmentEnds known)
      throws IOException {
    Idle seen = idle.get(stream);
    if (seen != null && seen.firstSeq() == newest.firstSeq() && seen.length() == length) {
      return seen.part();
    }
    boolean quiet =
        clock.millis() - known.latestMillis() > Math.min(IDLE_MILLIS, limits.maxAgeMillis());
    if (newest.form() != SegmentName.Form.PLAIN || !(quiet || known.endsInStop())) {
      return null;
    }
    long signedSeq = 0;
    long millis = known.latestMillis();
    try (InputStream in = Files.newInputStream(stream.resolve(newest.fileName()))) {
      RecordScanner record = new RecordScanner();
      for (LineReader lines = new LineReader(in); lines.next(); ) {
        record.scan(lines.bytes(), lines.start(), lines.length());
        millis = Math.max(millis, record.timestampMillis());
        signedSeq = !record.isOrdinary() && record.toHead().signed() ? record.seq() : signedSeq;
      }
    }
    Part part = signedSeq > newest.firstSeq() ? new Part(signedSeq - 1, millis) : null;
    idle.put(stream, new Idle(newest.firstSeq(), length, part));
    return part;
  }

  private SegmentEnds endsOf(Path stream, List<SegmentName> segments) throws IOException {
    SegmentEnds known = ends.computeIfAbsent(stream, SegmentEnds::new);
    known.refreshEndingFrom(segments.isEmpty() ? 1 : segments.get(0).firstSeq());
    return known;
  }
}
