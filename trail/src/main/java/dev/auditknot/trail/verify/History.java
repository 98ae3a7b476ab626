package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.read.RecordHead;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gathers what the agent's own records say about a stream, in constant memory. */
final class History {
  private static final long MAX_COUNT = Long.MAX_VALUE / 2;

  private long stopSeq = -1;
  private long segmentEndSeq = -1;
  private long droppedEvents;
  private long firstGapSeq;
  private long takenOver;
  private long firstTakenOverSeq;
  private long startsWithoutStop;
  private long firstStartWithoutStopSeq;
  private @Nullable Note previous;
  private boolean pruningAccounted;

  /** Takes a record of a stream that is there from {@code first} on. */
  void add(RecordHead record, SystemAction action, Anchor first, long lastSignedSeq) {
    switch (action) {
      case START -> start(record, first.seq(), lastSignedSeq);
      case STOP -> stopSeq = record.seq();
      case CHECKPOINT -> segmentEndSeq = record.closesSegment() ? record.seq() : -1;
      case GAP -> gap(record);
      case RETENTION -> pruningAccounted |= endsBefore(record.detail(), first);
      case RECOVER, WEAVE, ACCESS, FORWARD, COVERAGE, REMOVAL -> {}
    }
  }

  /** Takes the record with seq 1, from its segment or from keys.jsonl. */
  void origin(RecordHead first) {
    if (first.detail().get("previous") instanceof Map<?, ?> replaced) {
      previous =
          new Note(
              Note.Kind.PREVIOUS_STREAM,
              "This stream replaces "
                  + replaced.get("stream")
                  + ", which could not be continued ("
                  + replaced.get("reason")
                  + "). It proves nothing about that stream.");
    }
  }

  /** Takes {@code pruned_through} from the last record of a segment that is not read. */
  void pruned(long throughSeq, Anchor first) {
    pruningAccounted |= throughSeq >= first.seq() - 1;
  }

  void endSegmentAt(long seq) {
    segmentEndSeq = seq;
  }

  boolean stopsAt(long seq) {
    return stopSeq == seq;
  }

  boolean endsSegmentAt(long seq) {
    return segmentEndSeq == seq;
  }

  /** Whether a retention record accounts for all that is missing before the first record. */
  boolean pruningAccounted() {
    return pruningAccounted;
  }

  long droppedEvents() {
    return droppedEvents;
  }

  void addNotes(List<Note> notes) {
    if (previous != null) {
      notes.add(previous);
    }
    if (droppedEvents > 0) {
      notes.add(
          new Note(
              Note.Kind.DROPPED,
              "Dropped and never recorded: "
                  + Note.count(droppedEvents, "event")
                  + ". The first gap record is seq "
                  + firstGapSeq
                  + "."));
    }
    if (startsWithoutStop > 0) {
      notes.add(
          new Note(
              Note.Kind.NO_STOP,
              "The process ended without a stop record "
                  + Note.count(startsWithoutStop, "time")
                  + ", first before seq "
                  + firstStartWithoutStopSeq
                  + ". Events that it had not yet written are lost, and not counted."));
    }
    if (takenOver > 0) {
      notes.add(
          new Note(
              Note.Kind.TAKEN_OVER,
              "Found unsigned at a restart, and signed only then: "
                  + Note.count(takenOver, "record")
                  + ", from seq "
                  + firstTakenOverSeq
                  + " on. A change made while the process was down would not show."));
    }
  }

  private void start(RecordHead start, long firstSeq, long lastSignedSeq) {
    if (start.seq() == firstSeq) {
      return;
    }
    if (!stopsAt(start.seq() - 1) && startsWithoutStop++ == 0) {
      firstStartWithoutStopSeq = start.seq();
    }
    long firstUnsigned = Math.max(lastSignedSeq + 1, firstSeq);
    if (takenOver == 0) {
      firstTakenOverSeq = firstUnsigned;
    }
    takenOver += start.seq() - firstUnsigned;
  }

  private void gap(RecordHead gap) {
    if (droppedEvents == 0) {
      firstGapSeq = gap.seq();
    }
    long count = gap.detail().get("count") instanceof Long given && given > 0 ? given : 1;
    droppedEvents = Math.min(MAX_COUNT, droppedEvents + Math.min(MAX_COUNT, count));
  }

  private static boolean endsBefore(Map<?, ?> retention, Anchor first) {
    return Objects.equals(retention.get("through_seq"), first.seq() - 1)
        && Objects.equals(retention.get("through_hash"), first.prevHash());
  }
}
