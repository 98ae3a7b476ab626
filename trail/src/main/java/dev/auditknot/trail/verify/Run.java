package dev.auditknot.trail.verify;

import dev.auditknot.trail.read.RecordHead;

/**
 * Records that a worker found to follow each other in one chain. Only ordinary records share a run:
 * whatever a rule has to look at, such as a signed or an anchored record, is a run's first.
 *
 * @param embedded the run is one record that stood behind other text on its line
 * @param latest the record with the greatest {@code ts}
 */
record Run(
    RecordHead first,
    int firstLine,
    boolean embedded,
    Mark latest,
    long lastSeq,
    byte[] lastBytes,
    String lastHash) {

  /** One record of a run. Lines count from the block's start. */
  record Mark(long seq, int line, long timestampMillis) {}

  /** About how many bytes of heap this holds. */
  int weight() {
    return 600 + 2 * first.line().length + lastBytes.length;
  }
}
