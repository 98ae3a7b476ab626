package dev.auditknot.trail.verify;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.proof.Manifest;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.parallel.Listing;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Verifies one stream in an export of whole segments. The segments that are there obey the usual
 * rules. For each other one, its signed last record in keys.jsonl must put it outside the period.
 */
final class PeriodCheck {
  private final Path directory;
  private final Manifest manifest;
  private final Listing listing;
  private final String stream;

  /** The segments of the period that are not there. */
  private final List<KeysFile.Entry> absent = new ArrayList<>();

  private KeysFile.@Nullable Entry newestInside;
  private @Nullable RecordHead newestClosing;
  private long prunedThroughSeq;

  /** The last seq of the last segment that is there, if that is finished. */
  private long endSeq = Long.MAX_VALUE;

  private PeriodCheck(Path directory, Manifest manifest, Job job) throws IOException {
    this.directory = directory;
    this.manifest = manifest;
    listing = Listing.of(job.source(), directory);
    stream = listing.streamId().orElseThrow();
  }

  static StreamReport run(Path directory, Manifest manifest, Job job) throws IOException {
    PeriodCheck check = new PeriodCheck(directory, manifest, job);
    try {
      return check.check(job);
    } catch (BrokenException e) {
      return StreamReport.broken(check.stream, e.found());
    }
  }

  private StreamReport check(Job job) throws BrokenException, IOException {
    if (listing.segments().isEmpty()) {
      throw Place.of(directory)
          .broken(Break.Kind.BEGINNING, 0, "the stream's segments were removed");
    }
    followKeys(job);
    List<Note> notes = new ArrayList<>();
    for (KeysFile.Entry entry : absent) {
      long seq = entry.record().seq();
      if (seq > prunedThroughSeq) {
        throw entry
            .place()
            .broken(
                Break.Kind.SEQUENCE,
                seq,
                "the segment with this record reaches into the period, and is not in the export");
      }
    }
    if (!absent.isEmpty()) {
      notes.add(
          new Note(
              Note.Kind.PRUNED,
              "Retention deleted "
                  + Note.range(1, prunedThroughSeq)
                  + ", with records of the period. A signed record accounts for that, but not for what they held."));
    }
    if (endSeq != Long.MAX_VALUE) {
      RecordHead closing = requireNonNull(newestClosing);
      notes.add(
          new Note(
              Note.Kind.NOT_READ,
              "Signed bounds show that no other segment up to seq "
                  + closing.seq()
                  + " ("
                  + Timestamps.format(closing.timestampMillis())
                  + ") reaches into the period. Nothing shows what came later."));
    }
    List<Anchor> anchors =
        job.anchorsOf(stream).stream().filter(anchor -> anchor.seq() <= endSeq).toList();
    Job within =
        Job.of(job.options().withAnchors(anchors), job.workers(), job.tap()).in(job.source());
    Selection all = Selection.last(directory, Long.MAX_VALUE, within);
    StreamReport report =
        new SegmentsCheck(
                new Selection(all.listing(), Selection.Scope.LAST, all.inputs()),
                within,
                new TapFeed(job.tap()))
            .run(newestInside);
    return report.broken() == null ? report.with(report.timestamps(), notes) : report;
  }

  private void followKeys(Job job) throws BrokenException, IOException {
    SlowChecks checks = new SlowChecks(job.workers());
    Signatures signatures = new Signatures(checks);
    KeysFile keys = KeysFile.in(job.source(), directory);
    keys.<BrokenException>forEach(
        (record, place) -> {
          if (!record.stream().equals(stream)
              || !record.signed()
              || record.seq() <= signatures.lastSignedSeq()
              || (record.seq() > 1 && !signatures.rooted())) {
            throw place.broken(Break.Kind.KEYS, record.seq(), "the record does not belong here");
          }
          signatures.copied(record, place);
          take(new KeysFile.Entry(record, place));
        });
    checks.awaitAll();
    if (!signatures.rooted()) {
      throw Place.of(keys.file()).broken(Break.Kind.KEYS, 1, "keys.jsonl is missing or empty");
    }
  }

  private void take(KeysFile.Entry entry) {
    RecordHead record = entry.record();
    if (record.seq() <= endSeq) {
      newestInside = entry;
    }
    prunedThroughSeq = Math.max(prunedThroughSeq, record.prunedThroughSeq());
    Span span = Span.closedBy(record, Map.of());
    if (span == null) {
      // It shows that its segment reaches into the period, also if that is not finished.
      if (record.seq() > endSeq
          && manifest.reachesInto(record.timestampMillis(), record.timestampMillis())) {
        absent.add(entry);
      }
      return;
    }
    newestClosing = record;
    prunedThroughSeq = Math.max(prunedThroughSeq, span.prunedThroughSeq());
    if (span.lastSeq() >= listing.segments().lastKey()) {
      endSeq = Math.min(endSeq, span.lastSeq());
    }
    boolean there = span.firstSeq() >= listing.segments().firstKey() && span.lastSeq() <= endSeq;
    if (!there && manifest.reachesInto(span.minMillis(), span.maxMillis())) {
      absent.add(entry);
    }
  }
}
