package dev.auditknot.trail.read.parallel;

import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.read.RecordHead;
import java.util.List;

/**
 * Records that a worker found to follow each other in one chain. Only ordinary records share a run:
 * whatever a rule has to look at, such as a signed or an anchored record, is a run's first.
 *
 * @param margin 0 if the records begin their lines, and else about how many words stand before each
 * @param latest the record with the greatest {@code ts}
 * @param matches the records that the tap asked for
 * @param fingerprints in a loose file, the first bytes of each record's hash
 */
public record Run(
    RecordHead first,
    int firstLine,
    int margin,
    Mark latest,
    long lastSeq,
    byte[] lastBytes,
    String lastHash,
    List<Match> matches,
    long[] fingerprints) {

  /** One record of a run. Lines count from the block's start. */
  public record Mark(long seq, int line, long timestampMillis) {}

  /** About how many bytes of heap this holds. */
  int weight() {
    int weight =
        600 + 2 * first.line().length + lastBytes.length + Long.BYTES * fingerprints.length;
    for (Match match : matches) {
      weight += 64 + match.line().length;
    }
    return weight;
  }
}
