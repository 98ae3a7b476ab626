package dev.auditknot.trail.verify;

import java.util.List;
import java.util.stream.Collectors;

/** The records of one stream from one seq to another, both included. */
public record SeqRange(long firstSeq, long lastSeq) {
  private static final int MAX_NAMED = 5;

  /** For example "seq 7 to 9". */
  @Override
  public String toString() {
    return Note.range(firstSeq, lastSeq);
  }

  public boolean holds(long seq) {
    return seq >= firstSeq && seq <= lastSeq;
  }

  /** Adds this to a list, merged with the list's last range if that ends at {@code previousSeq}. */
  void appendTo(List<SeqRange> ranges, long previousSeq) {
    int last = ranges.size() - 1;
    boolean joins = last >= 0 && ranges.get(last).lastSeq == previousSeq;
    ranges.add(joins ? new SeqRange(ranges.remove(last).firstSeq, lastSeq) : this);
  }

  /** Names the first few. */
  static String describe(List<SeqRange> ranges) {
    return ranges.stream()
            .limit(MAX_NAMED)
            .map(SeqRange::toString)
            .collect(Collectors.joining(", "))
        + (ranges.size() > MAX_NAMED ? " and more" : "");
  }
}
