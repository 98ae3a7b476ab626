package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.Timestamps;
import java.util.ArrayList;
import java.util.List;

/** The segments that an attempt passed over for one reason. */
final class UnreadRanges {

  private final List<SeqRange> ranges = new ArrayList<>();
  private long segments;
  private long records;
  private long anchors;
  private long checksums;
  private boolean mayHideRetention;
  private long minMillis = Long.MAX_VALUE;
  private long maxMillis = Long.MIN_VALUE;

  void add(Span span, long anchorsInside, boolean checksummed) {
    new SeqRange(span.firstSeq(), span.lastSeq()).appendTo(ranges, span.firstSeq() - 1);
    segments++;
    mayHideRetention |= span.prunedThroughSeq() < 0;
    records += span.lastSeq() - span.firstSeq() + 1;
    anchors += anchorsInside;
    checksums += checksummed ? 1 : 0;
    minMillis = Math.min(minMillis, span.minMillis());
    maxMillis = Math.max(maxMillis, span.maxMillis());
  }

  long records() {
    return records;
  }

  /** Whether one of them does not say how far its retention records reach, as in 0.1.0. */
  boolean mayHideRetention() {
    return mayHideRetention;
  }

  Note asSkipped() {
    return new Note(
        Note.Kind.SKIPPED_SEGMENTS,
        "Not read, as their signed bounds show that they hold nothing that was asked for: "
            + extent()
            + ".");
  }

  Note asEncrypted() {
    return new Note(
        Note.Kind.ENCRYPTED,
        "Encrypted, and not read for want of a key (--decrypt KEYFILE): "
            + extent()
            + ". Their signed last records in keys.jsonl join them to the chain, and "
            + (checksums == segments ? "their" : checksums + " of their")
            + " checksums match. But whoever replaces a file can replace its checksum, so nothing"
            + " shows that these records are there and unchanged."
            + (anchors == 0
                ? ""
                : " Not checked among them: " + Note.count(anchors, "anchor") + "."));
  }

  private String extent() {
    boolean dated = minMillis != Long.MIN_VALUE && maxMillis != Long.MAX_VALUE;
    return Note.count(segments, "segment")
        + " with "
        + SeqRange.describe(ranges)
        + (dated
            ? ", from " + Timestamps.format(minMillis) + " to " + Timestamps.format(maxMillis)
            : "");
  }
}
