package dev.auditknot.trail.verify;

import dev.auditknot.trail.read.RecordHead;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A finished segment, as its last record describes it.
 *
 * @param prevHash the hash of the record before the segment
 * @param prunedThroughSeq how far its retention records reach; -1 if the writer did not say
 */
record Span(
    long firstSeq,
    String prevHash,
    RecordHead closing,
    long minMillis,
    long maxMillis,
    long prunedThroughSeq) {

  /**
   * Null unless the record closes a segment.
   *
   * @param prevHashes the hash of the last record of each earlier segment, by the next seq
   */
  static @Nullable Span closedBy(RecordHead record, Map<Long, String> prevHashes) {
    if (!record.closesSegment()) {
      return null;
    }
    Map<?, ?> detail = record.detail();
    if (detail.get("next_key") == null
        || !(detail.get("segment") instanceof Map<?, ?> segment)
        || !(segment.get("first_seq") instanceof Long firstSeq)) {
      return null;
    }
    return new Span(
        firstSeq,
        prevHashes.getOrDefault(firstSeq, ""),
        record,
        millis(segment.get("min_ts"), Long.MIN_VALUE),
        millis(segment.get("max_ts"), Long.MAX_VALUE),
        segment.get("pruned_through") instanceof Long pruned ? pruned : -1);
  }

  /** When its writer was last at work; a process that only took the stream over does not count. */
  long activeUntilMillis() {
    return millis(closing.detail().get("idle_since"), maxMillis);
  }

  /** Its part from this record on. */
  Span from(RecordHead first) {
    return new Span(first.seq(), first.prevHash(), closing, minMillis, maxMillis, prunedThroughSeq);
  }

  long lastSeq() {
    return closing.seq();
  }

  private static long millis(@Nullable Object time, long unknown) {
    try {
      return Instant.parse(String.valueOf(time)).toEpochMilli();
    } catch (DateTimeException | ArithmeticException e) {
      return unknown;
    }
  }
}
