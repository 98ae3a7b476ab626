package dev.auditknot.trail.collect;

import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.verify.Note;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/**
 * The records of a stream that do not fit yet: those beyond a hole, and the rivals of unsigned
 * ones. A record leaves the file only once it is durable elsewhere, so settling can start over.
 */
final class WaitingRecords {
  private final String stream;
  private final Replica replica;
  private final Alarms alarms;
  private final LineFile spool;

  /** With the next three fields, spares a stream with a lasting hole a read for each batch. */
  private long lowestSeq;

  private long settledAtSeq = -1;
  private boolean signatureCame;
  private boolean retentionCame = true;

  WaitingRecords(TargetTrail target, String stream, Replica replica, Alarms alarms) {
    this.stream = stream;
    this.replica = replica;
    this.alarms = alarms;
    spool = target.spool(TargetTrail.Folder.WAITING, stream);
  }

  Path file() {
    return spool.file();
  }

  void add(RecordHead record) throws IOException {
    spool.add(record.line());
    lowestSeq = Math.min(lowestSeq, record.seq());
    signatureCame |= replica.tip().isSigner(record);
    retentionCame |= record.systemAction() == SystemAction.RETENTION;
  }

  /** Syncs the records, and moves those whose fate is known to the replica or aside. */
  void settle(LineFile aside) throws IOException {
    spool.sync();
    long seq = replica.tip().seq();
    if (Files.notExists(file())) {
      lowestSeq = Long.MAX_VALUE;
    } else if (retentionCame || (lowestSeq <= seq + 1 && (signatureCame || seq != settledAtSeq))) {
      do {
        place(record -> true);
      } while (takeSignedBranch() || skipPruned());
      if (lowestSeq <= replica.tip().seq()) {
        sift(aside);
      }
    }
    settledAtSeq = replica.tip().seq();
    signatureCame = false;
    retentionCame = false;
  }

  private void place(Predicate<RecordHead> wanted) throws IOException {
    long before;
    do {
      before = replica.tip().seq();
      spool.forEach(
          record -> {
            ChainEnd tip = replica.tip();
            if (tip.isFollowedBy(record)
                && wanted.test(record)
                && replica.objection(tip, record) == null) {
              replica.append(record);
            }
          });
    } while (replica.tip().seq() > before);
    replica.sync();
  }

  private boolean takeSignedBranch() throws IOException {
    ChainEnd tip = replica.tip();
    if (tip.seq() == tip.signed().seq()) {
      return false;
    }
    Set<String> branch = SignedBranch.proven(replica, spool);
    if (branch.isEmpty()) {
      return false;
    }
    AtomicLong firstFalse = new AtomicLong(tip.seq());
    replica.forEachUnsigned(
        record -> {
          spool.add(record.line());
          lowestSeq = Math.min(lowestSeq, record.seq());
          if (!branch.contains(record.hash())) {
            firstFalse.accumulateAndGet(record.seq(), Math::min);
          }
        });
    spool.sync();
    alarms.raise(
        Alarm.Kind.FORK,
        stream,
        firstFalse.get(),
        "a signature shows that what was stored as "
            + Note.range(firstFalse.get(), tip.seq())
            + " is not the stream's own; the signed records take its place");
    alarms.sync();
    replica.cutUnsigned();
    place(record -> branch.contains(record.hash()));
    return replica.tip().signed().seq() > tip.signed().seq();
  }

  private boolean skipPruned() throws IOException {
    ChainEnd tip = replica.tip();
    // Nothing prunes a log of readers, and skipping a hole would take unchecked records into one.
    List<RecordHead> keyChanges =
        retentionCame && !tip.signed().ofAccessLog()
            ? PruningProof.keyChangesOverHole(tip, spool)
            : List.of();
    if (keyChanges.isEmpty()) {
      return false;
    }
    long through = keyChanges.get(keyChanges.size() - 1).seq();
    alarms.raise(
        Alarm.Kind.HOLE,
        stream,
        tip.seq() + 1,
        "the source has pruned "
            + Note.range(tip.seq() + 1, through)
            + ", which never came whole; the stream goes on after that");
    alarms.sync();
    replica.skip(keyChanges);
    return true;
  }

  private void sift(LineFile aside) throws IOException {
    ChainEnd tip = replica.tip();
    LineFile kept = spool.draft();
    AtomicLong firstRival = new AtomicLong(Long.MAX_VALUE);
    lowestSeq = Long.MAX_VALUE;
    try (ReplicaComparison stored = new ReplicaComparison(replica)) {
      spool.forEach(
          record -> {
            ReplicaComparison.Match match =
                record.seq() <= tip.seq() ? stored.compare(record) : ReplicaComparison.Match.ABSENT;
            if (match == ReplicaComparison.Match.SAME) {
              return;
            }
            if (record.seq() > tip.signed().seq()) {
              kept.add(record.line());
              lowestSeq = Math.min(lowestSeq, record.seq());
              return;
            }
            aside.add(record.line());
            if (match == ReplicaComparison.Match.DIFFERENT) {
              firstRival.accumulateAndGet(record.seq(), Math::min);
            }
          });
    }
    aside.sync();
    // A rival that came beyond a hole shows as one only now.
    if (firstRival.get() < Long.MAX_VALUE) {
      alarms.raise(
          Alarm.Kind.FORK,
          stream,
          firstRival.get(),
          "a signature has decided against this record; kept in " + aside.file());
      alarms.sync();
    }
    spool.replaceWith(kept);
  }
}
