package dev.auditknot.trail.verify;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds a stream against its anchors, as its records pass. */
final class AnchorCheck {
  private final List<Anchor> anchors;
  private int passed;
  private long matchedSeq;
  private boolean restartedSinceMatch;

  AnchorCheck(List<Anchor> inOrder) {
    anchors = inOrder;
  }

  /** The last record that an anchor pins, or 0. */
  long throughSeq() {
    return Math.max(0, matchedSeq - 1);
  }

  /** Anchors below the first record that is read pin the id alone. */
  void pass(long seq, String prevHash, Place place) throws BrokenException {
    for (; passed < anchors.size() && anchors.get(passed).seq() <= seq; passed++) {
      if (anchors.get(passed).seq() < seq) {
        continue;
      }
      if (!anchors.get(passed).prevHash().equals(prevHash)) {
        throw place.broken(
            Break.Kind.ANCHOR,
            seq,
            "prev_hash differs from the anchor's: records before this one were rewritten"
                + orCloned());
      }
      matchedSeq = seq;
      restartedSinceMatch = false;
    }
  }

  /** Takes note of a start record, at which a stream can fork. */
  void restarted() {
    restartedSinceMatch = true;
  }

  /**
   * Names cloning as a second cause of a mismatch, if the stream restarted since the last match.
   */
  String orCloned() {
    return restartedSinceMatch ? "; or " + Chain.CLONED : "";
  }

  /** The first anchor that the stream has not reached. */
  @Nullable Anchor unreached() {
    return passed < anchors.size() ? anchors.get(passed) : null;
  }

  Note note(long lastKeyChangeSeq, long lastSeq) {
    long firstExposed = Math.max(lastKeyChangeSeq, throughSeq()) + 1;
    String stolenKey =
        "someone who stole the current key "
            + (firstExposed > lastSeq
                ? "added records."
                : "rewrote " + Note.range(firstExposed, lastSeq) + ".");
    if (matchedSeq > 0) {
      return new Note(
          Note.Kind.AFTER_ANCHOR,
          "The newest anchor is seq "
              + matchedSeq
              + ". Nothing would show if later records were cut off, or if "
              + stolenKey);
    }
    return new Note(
        Note.Kind.NO_ANCHOR,
        (anchors.isEmpty()
                ? "No anchor was given. Nothing would show if the whole stream was made up, "
                : "The anchors lie before these records, and pin only the id. Nothing would show ")
            + "if the end was cut off, or if "
            + stolenKey);
  }
}
