package dev.auditknot.trail.collect;

import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides a fork. Anyone can write an unsigned record that fits the chain, so the branch that came
 * first has no better claim than another. The first to reach a valid signature is the stream.
 */
final class SignedBranch {
  private final Map<String, Link> byHash = new HashMap<>();
  private final Replica replica;
  private @Nullable Link signed;

  private record Link(ChainEnd tip, String prevHash) {}

  private SignedBranch(Replica replica) {
    this.replica = replica;
  }

  /** The hashes from the replica's last signature to a waiting one; empty if none is reached. */
  static Set<String> proven(Replica replica, LineFile waiting) throws IOException {
    SignedBranch branch = new SignedBranch(replica);
    ChainEnd root = replica.tip().atSignature();
    branch.byHash.put(root.hash(), new Link(root, ""));
    replica.forEachUnsigned(branch::add);
    int known;
    do {
      known = branch.byHash.size();
      waiting.forEach(branch::add);
    } while (branch.signed == null && branch.byHash.size() > known);
    Set<String> hashes = new HashSet<>();
    for (Link link = branch.signed; link != null; link = branch.byHash.get(link.prevHash())) {
      hashes.add(link.tip().hash());
    }
    return hashes;
  }

  private void add(RecordHead record) throws MalformedTrailException {
    Link before = byHash.get(record.prevHash());
    if (signed == null
        && before != null
        && before.tip().isFollowedBy(record)
        && replica.objection(before.tip(), record) == null) {
      Link link = new Link(before.tip().after(record), record.prevHash());
      byHash.put(link.tip().hash(), link);
      signed = record.signed() ? link : null;
    }
  }
}
