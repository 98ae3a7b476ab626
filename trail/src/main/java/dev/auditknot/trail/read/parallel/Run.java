package dev.auditknot.trail.read.parallel;

import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.read.RecordHead;
import java.util.List;

/**
 * Records that a worker found to follow each other in one chain. Only ordinary records share a run:
 * whatever a rule has to look at, such as a signed or an anchored record, is a run's first.
 *
 * @param embedded the run is one record that stood behind other text on its line
 * @param latest the record with the greatest {@code ts}
 * @param matches the records that the tap asked for
 */
public record Run(
    RecordHead first,
    int firstLine,
    boolean embedded,
    Mark latest,
    long lastSeq,
    byte[] lastBytes,
    String lastHash,
    List<Match> matches) {

  /** One record of a run. Lines count from the block's start. */
  public record Mark(long seq, int line, long timestampMillis) {}

  /** About how many bytes of heap this holds. */
  int weight() {
    int weight = 600 + 2 * first.line().length + lastBytes.length;
    for (Match match : matches) {
      weight += 64 + match.line().length;
    }
    return weight;
  }
}
