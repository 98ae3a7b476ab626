package dev.auditknot.trail.write;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.write.RetentionLimits.Candidate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Deletes a service's old segments, each after a signed record of it. It prunes this process's
 * stream and those that nobody writes; other processes come to the same choice and prune their own.
 * The thread that seals owns it.
 */
public final class Retention {
  /** Makes a retention record durable in the stream that is being pruned. */
  public interface Log {
    void record(long throughSeq, String throughHash) throws IOException;
  }

  /** An idle stream's active segment at one length; a candidate only if it holds events. */
  private record IdleSegment(long length, @Nullable Candidate candidate) {}

  private final TrailSettings settings;
  private final RetentionLimits limits;
  private final Sealer sealer;
  private final OtherServices otherServices;
  private final AgeClock clock;
  private final Map<Path, SegmentEnds> ends = new HashMap<>();
  private final Map<Path, IdleSegment> idleSegments = new HashMap<>();
  private final Set<Path> evidence = new HashSet<>();

  public Retention(TrailSettings settings, RetentionLimits limits, Sealer sealer) {
    this.settings = settings;
    this.limits = limits;
    this.sealer = sealer;
    otherServices = new OtherServices(settings);
    clock = new AgeClock(settings.clocks());
  }

  public void prune(String ownId, Log ownLog) throws IOException {
    Path own = settings.directory().resolve(ownId);
    Map<Path, Deque<Candidate>> candidates = new LinkedHashMap<>();
    long totalBytes = 0;
    ServiceStreams streams = ServiceStreams.of(settings);
    otherServices.warnOfIdle(streams.others());
    for (Path stream : streams.all()) {
      if (!evidence.contains(stream)) {
        Deque<Candidate> ofStream = new ArrayDeque<>();
        try {
          totalBytes += survey(stream, stream.equals(own), ofStream);
          candidates.put(stream, ofStream);
        } catch (StreamLostException | MalformedTrailException | NoSuchFileException e) {
          keepAsEvidence(stream, e);
        }
      }
    }
    Map<Path, Long> chosen = limits.choose(candidates, totalBytes, clock.millis());
    // Our own first: on a full disk, that makes room for the others' records.
    Long ownThrough = chosen.remove(own);
    if (ownThrough != null) {
      delete(own, ownThrough, ownLog);
    }
    for (Map.Entry<Path, Long> other : chosen.entrySet()) {
      try {
        // Each takeover adds records, so there is none while it could delete nothing.
        if (!isHeld(other.getKey())) {
          pruneIfIdle(other.getKey(), other.getValue());
        }
      } catch (StreamLostException e) {
        keepAsEvidence(other.getKey(), e);
      }
    }
  }

  /** Adds the stream's candidates, and returns the size of its segments. */
  private long survey(Path stream, boolean own, Deque<Candidate> candidates) throws IOException {
    List<SegmentName> segments = StreamFiles.segments(stream);
    SegmentEnds known = endsOf(stream, segments);
    long totalBytes = 0;
    for (int i = 0; i < segments.size(); i++) {
      long firstSeq = segments.get(i).firstSeq();
      long bytes = StreamFiles.size(stream.resolve(segments.get(i).fileName()));
      totalBytes += bytes;
      SegmentEnds.End end = known.of(firstSeq);
      Candidate candidate = null;
      if (i + 1 < segments.size()) {
        boolean whole = end != null && end.throughSeq() + 1 == segments.get(i + 1).firstSeq();
        candidate = whole ? new Candidate(firstSeq, bytes, requireNonNull(end).millis()) : null;
      } else if (!own) {
        candidate = idleSegment(stream, bytes, known);
      }
      if (candidate != null && candidates.size() == i) {
        candidates.add(candidate);
      }
    }
    return totalBytes;
  }

  private @Nullable Candidate idleSegment(Path stream, long length, SegmentEnds known)
      throws IOException {
    IdleSegment seen = idleSegments.get(stream);
    if (seen != null && seen.length() == length) {
      return seen.candidate();
    }
    try (StreamLock lock = StreamLock.tryAcquire(stream)) {
      if (lock == null) {
        return null;
      }
      StreamEnd end = StreamEnd.find(stream, settings.disk(), OpeningProgress.UNWATCHED);
      Head.Extent segment = end.head().segment();
      Candidate candidate =
          end.hasEvents()
              ? new Candidate(segment.firstSeq(), length, known.dateOf(segment.maxMillis()))
              : null;
      idleSegments.put(stream, new IdleSegment(length, candidate));
      return candidate;
    }
  }

  private boolean isHeld(Path stream) throws IOException {
    List<SegmentName> segments = StreamFiles.segments(stream);
    return !segments.isEmpty()
        && sealer.keeps(stream, segments.get(0).firstSeq(), Hold.Threat.RETENTION);
  }

  private void pruneIfIdle(Path stream, long throughFirstSeq) throws IOException {
    IdleSegment seen = idleSegments.remove(stream);
    Map<String, Object> detail = new LinkedHashMap<>(settings.author().startDetail().get());
    detail.put("purpose", "retention");
    Takeover takeover =
        seen == null ? null : Takeover.of(stream, settings, detail, OpeningProgress.UNWATCHED);
    if (seen == null || takeover == null) {
      return;
    }
    try (StreamWriter writer = takeover.writer()) {
      if (takeover.end().hasEvents() || writer.isRotationDue()) {
        takeover.rotate(settings.clocks());
      }
      // If someone wrote it since the survey, the choice is out of date.
      if (takeover.end().head().segment().bytes() <= seen.length()) {
        delete(stream, throughFirstSeq, writer::recordRetention);
      }
      writer.stop(List.of());
      sealer.seal(writer.id());
    }
  }

  private void delete(Path stream, long throughFirstSeq, Log log) throws IOException {
    StreamLock.withUpkeep(stream, () -> deleteAll(stream, throughFirstSeq, log));
  }

  private void deleteAll(Path stream, long throughFirstSeq, Log log) throws IOException {
    List<SegmentName> segments = StreamFiles.segments(stream);
    SegmentEnds known = endsOf(stream, segments);
    for (SegmentName segment : segments.subList(0, Math.max(0, segments.size() - 1))) {
      SegmentEnds.End end = known.of(segment.firstSeq());
      if (end == null
          || segment.firstSeq() > throughFirstSeq
          || !sealer.release(stream, segment.firstSeq(), Hold.Threat.RETENTION)) {
        return;
      }
      log.record(end.throughSeq(), end.throughHash());
      deleteSegment(stream, segment.firstSeq(), settings.disk());
    }
  }

  static void deleteSegment(Path stream, long firstSeq, Disk disk) throws IOException {
    for (SegmentName.Form form : SegmentName.Form.values()) {
      SegmentName name = new SegmentName(firstSeq, form);
      // The checksum first, so that none is ever left without its segment.
      deleteIfThere(stream.resolve(name.checksumFileName()), disk);
      deleteIfThere(stream.resolve(name.checksumFileName() + StreamFiles.UNFINISHED), disk);
      deleteIfThere(stream.resolve(name.fileName() + StreamFiles.UNFINISHED), disk);
      deleteIfThere(stream.resolve(name.fileName()), disk);
    }
    // A power cut must not bring back a segment from before a later one that stays deleted.
    disk.syncDirectory(stream);
  }

  private static void deleteIfThere(Path file, Disk disk) throws IOException {
    if (Files.exists(file)) {
      disk.delete(file);
    }
  }

  private SegmentEnds endsOf(Path stream, List<SegmentName> segments) throws IOException {
    SegmentEnds known = ends.computeIfAbsent(stream, SegmentEnds::new);
    known.refresh(segments.isEmpty() ? 1 : segments.get(0).firstSeq());
    return known;
  }

  private void keepAsEvidence(Path stream, IOException cause) {
    evidence.add(stream);
    settings
        .warnings()
        .accept(
            "evidence",
            "retention leaves "
                + stream
                + " alone, as it cannot sign for it ("
                + Faults.describe(cause)
                + "); move it out of the trail when it is no longer needed as evidence");
  }
}
