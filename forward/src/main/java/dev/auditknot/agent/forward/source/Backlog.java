package dev.auditknot.agent.forward.source;

import dev.auditknot.agent.event.EventQueue;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.SystemRecord;
import dev.auditknot.trail.write.Details;
import dev.auditknot.trail.write.Hold;
import dev.auditknot.trail.write.Sealer;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Spares the segments that a forwarder or an archive has not passed, within bounds, and records the
 * loss of one that has to go. Besides this JVM's forwarders it honours any cursor that is kept
 * fresh, as a sidecar's is. The thread that seals owns it.
 */
public final class Backlog implements Hold {
  /**
   * How far the sparing goes.
   *
   * @param minFreeBytes with less than this on the disk, writing on matters more than forwarding
   */
  public record Bounds(long maxAgeMillis, long maxBytes, long minFreeBytes) {}

  /** What one forwarder lacks of a segment. An archive is named by its URL. */
  private record Unsent(String name, long fromSeq, long throughSeq, boolean abandoned) {
    String who() {
      return name.startsWith("s3://") ? "the archive " + name : "forward[" + name + "]";
    }
  }

  private final Set<String> configured;
  private final Bounds bounds;
  private final LossLog log;
  private final Warnings warnings;
  private final AtomicLong lost;
  private List<Object> lastRecorded = List.of();
  private ArchiveCursor.@Nullable Target archive;

  public Backlog(
      Set<String> configured, Bounds bounds, EventQueue queue, Warnings warnings, AtomicLong lost) {
    this(configured, bounds, new OwnStream(queue), warnings, lost);
  }

  public Backlog(
      Set<String> configured, Bounds bounds, LossLog log, Warnings warnings, AtomicLong lost) {
    this.configured = configured;
    this.bounds = bounds;
    this.log = log;
    this.warnings = warnings;
    this.lost = lost;
  }

  /** Spares segments for this archive even before it has a cursor, and however old that is. */
  public Backlog withArchive(ArchiveCursor.Target target) {
    archive = target;
    return this;
  }

  /** Loads zstd if one of the forwarders has a compressed segment ahead of it in the stream. */
  public static void loadZstdIfNeeded(Path stream, Set<String> names, Sealer.Gate gate)
      throws IOException {
    for (String name : names) {
      long from = Cursor.read(stream, name).segment();
      for (SegmentName segment : StreamFiles.segments(stream)) {
        if (segment.form() == SegmentName.Form.COMPRESSED && segment.firstSeq() >= from) {
          Window.loadZstd(gate);
          return;
        }
      }
    }
  }

  @Override
  public boolean keeps(Path stream, long firstSeq, Threat threat) throws IOException {
    return spares(stream, firstSeq, threat, lacking(stream, firstSeq, threat));
  }

  @Override
  public boolean release(Path stream, long firstSeq, Threat threat) throws IOException {
    List<Unsent> unsent = lacking(stream, firstSeq, threat);
    if (unsent.isEmpty()) {
      return true;
    }
    // Encryption can wait until the loss is on record. Retention may be what makes room for that.
    boolean urgent = threat == Threat.RETENTION;
    if (spares(stream, firstSeq, threat, unsent) || !(urgent || log.isWorking())) {
      return false;
    }
    List<Object> segment = List.of(stream, firstSeq);
    if (!segment.equals(lastRecorded)) {
      lastRecorded = segment;
      unsent.forEach(loss -> record(stream, loss, threat));
    }
    return log.flush() || urgent;
  }

  /** Encryption takes nothing from an archive, which waits for the encrypted form. */
  private List<Unsent> lacking(Path stream, long firstSeq, Threat threat) throws IOException {
    List<Unsent> lacking = unsent(stream, firstSeq);
    if (threat == Threat.RETENTION) {
      lacking.addAll(unarchived(stream, firstSeq));
    }
    return lacking;
  }

  private List<Unsent> unarchived(Path stream, long firstSeq) throws IOException {
    Map<String, ArchiveCursor.Target> targets = new TreeMap<>();
    ArchiveCursor.targets(stream).forEach(target -> targets.put(target.id(), target));
    if (archive != null) {
      targets.put(archive.id(), archive);
    }
    List<SegmentName> segments = targets.isEmpty() ? List.of() : from(stream, firstSeq);
    List<Unsent> unsent = new ArrayList<>();
    if (segments.size() < 2) {
      return unsent;
    }
    for (ArchiveCursor.Target target : targets.values()) {
      long nextSeq = ArchiveCursor.read(stream, target).nextSeq();
      boolean abandoned =
          !target.equals(archive) && isOld(CursorFiles.ARCHIVE.of(stream, target.id()));
      if (abandoned ? nextSeq == firstSeq : nextSeq <= firstSeq) {
        unsent.add(new Unsent(target.url(), firstSeq, segments.get(1).firstSeq() - 1, abandoned));
      }
    }
    return unsent;
  }

  private List<Unsent> unsent(Path stream, long firstSeq) throws IOException {
    Set<String> names = new TreeSet<>(configured);
    names.addAll(CursorFiles.FORWARD.names(stream));
    List<SegmentName> segments = names.isEmpty() ? List.of() : from(stream, firstSeq);
    List<Unsent> unsent = new ArrayList<>();
    if (segments.size() < 2 || segments.get(0).form() == SegmentName.Form.ENCRYPTED) {
      return unsent;
    }
    long throughSeq = segments.get(1).firstSeq() - 1;
    for (String name : names) {
      long nextSeq = Cursor.read(stream, name).seq() + 1;
      boolean abandoned = !configured.contains(name) && isOld(CursorFiles.FORWARD.of(stream, name));
      // An abandoned cursor is reported once: when the segment that it stands in goes.
      if (nextSeq <= throughSeq && (!abandoned || nextSeq >= firstSeq)) {
        unsent.add(new Unsent(name, Math.max(nextSeq, firstSeq), throughSeq, abandoned));
      }
    }
    return unsent;
  }

  private boolean spares(Path stream, long firstSeq, Threat threat, List<Unsent> unsent)
      throws IOException {
    if (unsent.stream().allMatch(Unsent::abandoned)) {
      return false;
    }
    List<SegmentName> segments = from(stream, firstSeq);
    long bytes = 0;
    for (int i = 0; i < segments.size() - 1; i++) {
      bytes += stream.resolve(segments.get(i).fileName()).toFile().length();
    }
    return bytes <= bounds.maxBytes()
        && !isOld(stream.resolve(segments.get(0).fileName()))
        && (threat == Threat.ENCRYPTION
            || stream.toFile().getUsableSpace() >= bounds.minFreeBytes());
  }

  private static List<SegmentName> from(Path stream, long firstSeq) throws IOException {
    return StreamFiles.segments(stream).stream().filter(one -> one.firstSeq() >= firstSeq).toList();
  }

  private boolean isOld(Path file) {
    return System.currentTimeMillis() - file.toFile().lastModified() > bounds.maxAgeMillis();
  }

  private void record(Path stream, Unsent loss, Threat threat) {
    String id = StreamFiles.name(stream);
    String reason = threat.name().toLowerCase(Locale.ROOT);
    Map<String, Object> detail =
        Details.of(
            "forwarder",
            loss.name(),
            "stream",
            id,
            "from_seq",
            loss.fromSeq(),
            "through_seq",
            loss.throughSeq(),
            "reason",
            reason);
    String advice = "mend the receiver, or raise forward.hold.max-age and forward.hold.max-size";
    if (loss.abandoned()) {
      detail.put("abandoned", true);
      advice = "it has not run for forward.hold.max-age, so nothing more is kept for it";
    }
    log.note(new SystemRecord(SystemAction.FORWARD, System.currentTimeMillis(), false, detail));
    lost.addAndGet(loss.throughSeq() - loss.fromSeq() + 1);
    warnings.limited(
        "forward loss " + loss.name(),
        loss.who()
            + " loses seq "
            + loss.fromSeq()
            + " to "
            + loss.throughSeq()
            + " of stream "
            + id
            + " to "
            + reason
            + "; "
            + advice);
  }

  /** Where losses are recorded. */
  public interface LossLog {
    boolean isWorking();

    void note(SystemRecord loss);

    /** Whether all that was noted is on disk now. */
    boolean flush();
  }

  private record OwnStream(EventQueue queue) implements LossLog {
    @Override
    public boolean isWorking() {
      return queue.stats().healthy();
    }

    @Override
    public void note(SystemRecord loss) {
      queue.note(loss);
    }

    @Override
    public boolean flush() {
      return queue.flush();
    }
  }
}
