package dev.auditknot.trail.collect;

import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.verify.Note;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Decides what becomes of each record of one stream. Between batches it holds no file open. */
final class Rebuilder {
  private final TargetTrail target;
  private final Alarms alarms;
  private final Replica replica;
  private final WaitingRecords waiting;
  private final LineFile aside;
  private String lastMisfitHash = "";
  private long holeSeq;
  private boolean toldOfRepeats;

  Rebuilder(TargetTrail target, String stream, Alarms alarms) throws IOException {
    this.target = target;
    this.alarms = alarms;
    replica = Replica.open(target, stream, alarms);
    waiting = new WaitingRecords(target, stream, replica, alarms);
    aside = target.spool(TargetTrail.Folder.ASIDE, stream);
    waiting.settle(aside);
  }

  boolean isAsLeft() throws IOException {
    return replica.isAsLeft();
  }

  /** On return each record is durable somewhere, and so is each alarm. */
  void take(List<Arrival> arrivals) throws IOException {
    try (ReplicaComparison stored = new ReplicaComparison(replica)) {
      for (Arrival arrival : arrivals) {
        if (arrival.record().seq() <= replica.tip().seq()) {
          takeOld(arrival, stored.compare(arrival.record()));
        } else {
          takeNew(arrival);
        }
      }
    }
    replica.sync();
    aside.sync();
    // Alarms first: after settling and a crash, these records would be repeats and raise none.
    alarms.sync();
    waiting.settle(aside);
  }

  private void takeOld(Arrival arrival, ReplicaComparison.Match match) throws IOException {
    if (match == ReplicaComparison.Match.PUT_AWAY) {
      // To set it aside would keep, in plain text, what was to be deleted or encrypted.
      if (!toldOfRepeats) {
        toldOfRepeats = true;
        target.warn(
            "stream "
                + arrival.record().stream()
                + " comes again from seq "
                + arrival.record().seq()
                + ", where it is encrypted or pruned; such records cannot be compared, and are dropped");
      }
    } else if (match == ReplicaComparison.Match.ABSENT) {
      setAside(Alarm.Kind.LATE, arrival, "the trail no longer holds that part, or never did");
    } else if (match == ReplicaComparison.Match.DIFFERENT) {
      if (arrival.record().seq() <= replica.tip().signed().seq()) {
        setAside(
            Alarm.Kind.FORK, arrival, "it differs from the stored record, which is signed for");
      } else {
        hold(
            Alarm.Kind.FORK, arrival, "it differs from the stored record; a signature will decide");
      }
    }
  }

  private void takeNew(Arrival arrival) throws IOException {
    RecordHead record = arrival.record();
    ChainEnd tip = replica.tip();
    if (tip.isFollowedBy(record)) {
      String objection = replica.objection(tip, record);
      if (objection == null) {
        replica.append(record);
      } else {
        setAside(Alarm.Kind.SIGNATURE, arrival, objection);
      }
    } else if (record.seq() == tip.seq() + 1) {
      hold(Alarm.Kind.FORK, arrival, "its prev_hash is not the hash of the stored record before");
    } else {
      hold(
          Alarm.Kind.HOLE,
          arrival,
          "it came without " + Note.range(tip.seq() + 1, record.seq() - 1));
    }
  }

  private void hold(Alarm.Kind kind, Arrival arrival, String why) throws IOException {
    waiting.add(arrival.record());
    alarm(kind, arrival, why, waiting.file());
  }

  private void setAside(Alarm.Kind kind, Arrival arrival, String why) throws IOException {
    aside.add(arrival.record().line());
    alarm(kind, arrival, why, aside.file());
  }

  /** One alarm for a chain of misfits, and one for a hole while it stays where it is. */
  private void alarm(Alarm.Kind kind, Arrival arrival, String why, Path file) throws IOException {
    RecordHead record = arrival.record();
    boolean known = record.prevHash().equals(lastMisfitHash);
    lastMisfitHash = record.hash();
    if (kind == Alarm.Kind.HOLE) {
      known |= holeSeq == replica.tip().seq() + 1;
      holeSeq = replica.tip().seq() + 1;
    }
    if (!known) {
      alarms.raise(
          kind,
          record.stream(),
          record.seq(),
          why + "; from " + arrival.origin() + ", kept in " + file);
    }
  }
}
