package dev.auditknot.trail.collect;

import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks for proof that a hole will never be filled: key changes that lead over it, then a whole
 * chain from the start of a segment to a signed retention record for all that lay before.
 */
final class PruningProof {
  private final List<RecordHead> keyChanges = new ArrayList<>();
  private ChainEnd keys;
  private @Nullable ChainEnd chain;
  private int changesBeforeChain;
  private boolean proven;

  private PruningProof(ChainEnd tip) {
    keys = tip;
  }

  /** The key changes up to the end of the hole; empty without such proof. */
  static List<RecordHead> keyChangesOverHole(ChainEnd tip, LineFile waiting) throws IOException {
    PruningProof search = new PruningProof(tip);
    waiting.forEach(search::add);
    return search.proven ? search.keyChanges.subList(0, search.changesBeforeChain) : List.of();
  }

  private void add(RecordHead record) throws MalformedTrailException {
    if (proven) {
      return;
    }
    boolean linked = false;
    if (chain != null && chain.isFollowedBy(record) && chain.objection(record, null) == null) {
      chain = chain.after(record);
      linked = true;
      proven = record.prunedThroughSeq() >= keyChanges.get(changesBeforeChain - 1).seq();
    }
    if (isNextKeyChange(record)) {
      keys = keys.after(record);
      keyChanges.add(record);
      if (!linked && ChainEnd.endsSegment(record)) {
        chain = keys;
        changesBeforeChain = keyChanges.size();
      }
    }
  }

  private boolean isNextKeyChange(RecordHead record) {
    try {
      return record.seq() > keys.seq() && record.nextKey() != null && keys.isSigner(record);
    } catch (MalformedTrailException e) {
      return false;
    }
  }
}
