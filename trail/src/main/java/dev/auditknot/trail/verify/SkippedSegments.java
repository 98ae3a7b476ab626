package dev.auditknot.trail.verify;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.read.FieldPath;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.parallel.Input;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The segments that an attempt passes over: those that a query does not need, and encrypted ones
 * with no key. Each is bridged by its last record in keys.jsonl, and only once every signature from
 * the stream's first record up to that one has been checked. So an edited keys.jsonl hides nothing.
 */
final class SkippedSegments {
  private static final FieldPath ENCRYPTED = FieldPath.nested("detail", Format.ENCRYPTED);

  private final Selection selection;
  private final Job job;
  private final NavigableMap<Long, Span> spans = new TreeMap<>();

  /** The key changes with which a file begins. Within a segment, a collector has split it there. */
  private final NavigableMap<Long, RecordHead> fileStarts = new TreeMap<>();

  private KeysFile.@Nullable Entry root;

  /** The stream's first records, as far as no query needs any of them. */
  private long unneededThroughSeq;

  /**
   * The first entry that announces encryption. Without one, anyone could hide a changed segment by
   * giving it an encrypted file's name.
   */
  private long encryptedSinceSeq = Long.MAX_VALUE;

  /** Whether the log of a collector that the auditor named announces encryption. */
  private final boolean encryptedByCollector;

  private SkippedSegments(Selection selection, Job job) throws IOException {
    this.selection = selection;
    this.job = job;
    encryptedByCollector =
        selection.inputs().stream().anyMatch(Input::isLocked)
            && job.collectorLogs().encrypt(selection.directory(), job);
  }

  static SkippedSegments plan(Selection selection, Job job) throws IOException {
    SkippedSegments skipped = new SkippedSegments(selection, job);
    boolean locked = selection.inputs().stream().anyMatch(Input::isLocked);
    if (selection.scope() != Selection.Scope.SEGMENT && (locked || job.tap().skips())) {
      // Signatures are slow, so a first pass finds out how many of them matter.
      skipped.survey(null, Long.MAX_VALUE);
      VerifyingKey identity = job.options().identity;
      if (identity != null
          && skipped.root != null
          && !skipped.root.record().isVouchedForBy(identity)) {
        // An unvouched stream may only record readers, so every segment has to be read.
        return new SkippedSegments(selection, job);
      }
      long throughSeq = skipped.lastSeqThatMatters();
      if (locked && skipped.encryptedSinceSeq < Long.MAX_VALUE) {
        throughSeq = Math.max(throughSeq, skipped.encryptedSinceSeq);
      }
      skipped = new SkippedSegments(selection, job);
      skipped.check(throughSeq);
    }
    return skipped;
  }

  /** Null if the segment is to be read. */
  @Nullable Span over(Input input) {
    Span span = spans.get(input.name().firstSeq());
    boolean announced = encryptedSinceSeq < Long.MAX_VALUE || encryptedByCollector;
    return span != null && ((input.isLocked() && announced) || !isWanted(span)) ? span : null;
  }

  /**
   * Whether the segment should be read. If records that the query needs are gone, all should: any
   * may hold the retention record.
   */
  boolean isWanted(Span span) {
    return isNeeded(span) || (selection.scope() == Selection.Scope.WHOLE && needsPruned());
  }

  private boolean isNeeded(Span span) {
    return job.tap().needs(span.closing(), span.minMillis(), span.maxMillis())
        || anchorsIn(span) > 0;
  }

  /** How many anchors only the segment's own records can answer. */
  long anchorsIn(Span span) {
    return job.anchorsOf(span.closing().stream()).stream()
        .filter(anchor -> anchor.seq() > span.firstSeq() && anchor.seq() < span.lastSeq())
        .count();
  }

  /** Whether records are missing before the oldest segment that could matter to the reader. */
  boolean needsPruned() {
    return !selection.inputs().isEmpty()
        && selection.listing().segments().firstKey() > unneededThroughSeq + 1;
  }

  /** The span's first record, if keys.jsonl has it. */
  @Nullable RecordHead firstOf(Span span) {
    return fileStarts.get(span.firstSeq());
  }

  /** The stream's first record. There is one if there is a span. */
  KeysFile.Entry root() {
    return requireNonNull(root);
  }

  private long lastSeqThatMatters() {
    return selection.inputs().stream()
        .map(this::over)
        .filter(Objects::nonNull)
        .mapToLong(Span::lastSeq)
        .reduce(unneededThroughSeq, Math::max);
  }

  private void check(long throughSeq) throws IOException {
    SlowChecks checks = new SlowChecks(job.workers());
    long failedSeq = survey(new Signatures(checks), throughSeq);
    try {
      checks.awaitAll();
    } catch (BrokenException e) {
      failedSeq = Math.min(failedSeq, e.found().seq());
    }
    long distrustedSeq = failedSeq;
    spans.values().removeIf(span -> span.lastSeq() >= distrustedSeq);
    encryptedSinceSeq = encryptedSinceSeq < distrustedSeq ? encryptedSinceSeq : Long.MAX_VALUE;
    unneededThroughSeq = unneededThroughSeq < distrustedSeq ? unneededThroughSeq : 0;
  }

  /** Gathers spans up to a seq, and returns the seq at which that failed, if it did. */
  private long survey(@Nullable Signatures signatures, long throughSeq) throws IOException {
    Map<Long, String> prevHashes = new HashMap<>(Map.of(1L, Format.FIRST_PREV_HASH));
    AtomicLong lastSeq = new AtomicLong();
    try {
      KeysFile.in(job.source(), selection.directory())
          .<BrokenException>forEach(
              (record, place) -> {
                if (record.seq() <= lastSeq.get() || record.seq() > throughSeq || !fits(record)) {
                  return;
                }
                lastSeq.set(record.seq());
                follow(new KeysFile.Entry(record, place), signatures);
                if (selection.listing().segments().containsKey(record.seq())) {
                  fileStarts.put(record.seq(), record);
                }
                Span span = Span.closedBy(record, prevHashes);
                if (span != null) {
                  prevHashes.clear();
                  prevHashes.put(record.seq() + 1, record.hash());
                  add(span);
                }
              });
      return Long.MAX_VALUE;
    } catch (BrokenException e) {
      return e.found().seq();
    }
  }

  private boolean fits(RecordHead record) {
    return record.signed()
        && (root == null
            ? record.seq() == 1
                && record.stream().equals(selection.listing().streamId().orElse(record.stream()))
            : record.stream().equals(root.record().stream()));
  }

  private void follow(KeysFile.Entry entry, @Nullable Signatures signatures)
      throws BrokenException, IOException {
    root = root == null ? entry : root;
    if (encryptedSinceSeq == Long.MAX_VALUE && ENCRYPTED.find(entry.record().line()) >= 0) {
      encryptedSinceSeq = entry.record().seq();
    }
    if (signatures != null) {
      signatures.copied(entry.record(), entry.place());
    }
  }

  private void add(Span span) {
    if (span.firstSeq() == unneededThroughSeq + 1 && !isNeeded(span)) {
      unneededThroughSeq = span.lastSeq();
    }
    // Of a segment that was split, only the last part ends in the closing record.
    Long fileSeq = selection.listing().segments().floorKey(span.lastSeq());
    RecordHead split =
        fileSeq == null || fileSeq <= span.firstSeq() ? null : fileStarts.get(fileSeq);
    if (split != null) {
      spans.put(split.seq(), span.from(split));
    } else if (!span.prevHash().isEmpty() && fileSeq != null && fileSeq == span.firstSeq()) {
      spans.put(span.firstSeq(), span);
    }
  }
}
