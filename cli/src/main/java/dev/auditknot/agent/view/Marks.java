package dev.auditknot.agent.view;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.Timestamp;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Marks records by the verdict of the very reading that gave them, so a file that was edited after
 * an earlier check gains nothing from it. Other readings can only lower a mark.
 */
final class Marks {
  private final Map<String, StreamReport> streams = new HashMap<>();
  private final Map<String, Long> signedSince = new HashMap<>();

  /**
   * From each stream's first verdict: in a later one, a follower's own position counts as an
   * anchor.
   */
  private final Map<String, Long> anchoredThrough = new HashMap<>();

  private final BackgroundCheck check;

  Marks(BackgroundCheck check, List<StreamReport> verdicts) {
    this.check = check;
    add(verdicts);
  }

  /** Takes later verdicts of the same reading. */
  void add(List<StreamReport> verdicts) {
    for (StreamReport verdict : verdicts) {
      streams.put(verdict.stream(), verdict);
      signedSince.remove(verdict.stream());
      anchoredThrough.putIfAbsent(verdict.stream(), verdict.anchoredThroughSeq());
    }
    check.noteBreaks(verdicts);
  }

  /** Takes a signed record whose signature a follower has checked since its last verdict. */
  void signed(TrailRecord record) {
    StreamReport stream = streams.get(record.stream());
    if (stream != null && stream.signedThroughSeq() > 0 && record.seq() > stream.lastSeq()) {
      signedSince.put(record.stream(), record.seq());
    }
  }

  Mark of(TrailRecord record) {
    StreamReport stream = streams.get(record.stream());
    if (stream == null || stream.broken() != null || check.isBroken(record.stream())) {
      return Mark.BROKEN;
    } else if (record.isErased()) {
      return Mark.ERASED;
    } else if (stream.timestampOf(record.seq()) != null) {
      return Mark.TIMESTAMPED;
    } else if (isAnchored(record)) {
      return Mark.ANCHORED;
    }
    boolean signed =
        (stream.unproven().isEmpty()
                ? record.seq() <= stream.signedThroughSeq()
                : stream.isProven(record.seq()))
            || record.seq() <= signedSince.getOrDefault(record.stream(), 0L);
    return signed ? Mark.SIGNED : Mark.UNSIGNED;
  }

  /** What the record's mark means, with the time and the authority of a timestamp. */
  String meaning(TrailRecord record) {
    Mark mark = of(record);
    if (mark != Mark.TIMESTAMPED) {
      return mark.meaning;
    }
    StreamReport stream = requireNonNull(streams.get(record.stream()));
    Timestamp stamp = requireNonNull(stream.timestampOf(record.seq()));
    return "An independent time authority ("
        + Text.of(stamp.authority(), 100)
        + ") confirms that this record existed, as it is now, by "
        + Text.time(stamp.time().toEpochMilli())
        + " UTC."
        + (isAnchored(record) ? " " + Mark.ANCHORED.meaning : "");
  }

  /** Whether records may be missing from the reading's results. */
  boolean isPartial() {
    return streams.values().stream()
        .anyMatch(stream -> stream.broken() != null || stream.hasNote(Note.Kind.ENCRYPTED));
  }

  private boolean isAnchored(TrailRecord record) {
    return record.seq() <= anchoredThrough.getOrDefault(record.stream(), 0L);
  }
}
