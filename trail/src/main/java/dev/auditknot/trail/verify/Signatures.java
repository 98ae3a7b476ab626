package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.parallel.Run;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Follows a stream's keys, and checks the last signature under each: it covers those before. */
final class Signatures {
  private final SlowChecks checks;
  private @Nullable VerifyingKey key;
  private SlowChecks.@Nullable Check unchecked;
  private boolean rooted;
  private long lastKeyChangeSeq;
  private long lastSignedSeq;
  private long lastSignedMillis;

  Signatures(SlowChecks checks) {
    this.checks = checks;
  }

  /** Whether the keys go back to the one that the stream id is made from. */
  boolean rooted() {
    return rooted;
  }

  long lastKeyChangeSeq() {
    return lastKeyChangeSeq;
  }

  long lastSignedSeq() {
    return lastSignedSeq;
  }

  /** Takes the first key from the record with seq 1. */
  void root(RecordHead first, Place place) throws BrokenException {
    try {
      key = first.streamKey();
    } catch (MalformedTrailException e) {
      throw place.broken(Break.Kind.BEGINNING, 1, String.valueOf(e.getMessage()));
    }
    if (key == null) {
      throw place.broken(
          Break.Kind.BEGINNING,
          1,
          "the first record is not a start record with the key that the stream id is made from");
    }
    rooted = true;
  }

  /**
   * Checks a {@code sig} on any action, so that editing a stop record's action cannot avoid that.
   */
  void signed(RecordHead record, Place place) throws BrokenException, IOException {
    VerifyingKey signer = key;
    if (signer != null) {
      long covered = lastKeyChangeSeq + 1;
      unchecked = () -> require(record, signer, covered, place);
    }
    lastSignedSeq = record.seq();
    lastSignedMillis = record.timestampMillis();
    try {
      VerifyingKey next = record.nextKey();
      if (next != null) {
        checkLast();
        key = next;
        lastKeyChangeSeq = record.seq();
      }
    } catch (MalformedTrailException e) {
      throw place.broken(Break.Kind.RECORD, record.seq(), String.valueOf(e.getMessage()));
    }
  }

  /** Takes a record from keys.jsonl. No hash ties those together, so each needs its own check. */
  void copied(RecordHead record, Place place) throws BrokenException, IOException {
    if (record.seq() == 1) {
      root(record, place);
    }
    signed(record, place);
    checkLast();
  }

  /** Goes on after a key change whose signature has been checked. */
  void resumeAfter(RecordHead keyChange, Place place) throws BrokenException, IOException {
    checkLast();
    key = null;
    signed(keyChange, place);
  }

  void unsigned(Run run, Place block) throws BrokenException {
    SystemAction action = run.first().systemAction();
    if (action != null && action.signed()) {
      throw block
          .plus(run.firstLine())
          .broken(Break.Kind.SIGNATURE, run.first().seq(), action.action() + " has no signature");
    }
    Run.Mark latest = run.latest();
    if (lastSignedSeq > 0
        && latest.timestampMillis() - lastSignedMillis > Format.MAX_UNSIGNED_MILLIS) {
      throw block
          .plus(latest.line())
          .broken(
              Break.Kind.UNSIGNED,
              latest.seq(),
              "the record is more than an hour later than the last signed one (seq "
                  + lastSignedSeq
                  + ", "
                  + Timestamps.format(lastSignedMillis)
                  + "): signed records were taken out, or records were added");
    }
  }

  /** Has the newest signature checked, if that is still to do. */
  void checkLast() throws BrokenException, IOException {
    SlowChecks.Check check = unchecked;
    unchecked = null;
    if (check != null) {
      checks.addSignature(check);
    }
  }

  private static void require(RecordHead record, VerifyingKey signer, long covered, Place place)
      throws BrokenException {
    if (!record.isSignedBy(signer)) {
      throw place.broken(
          Break.Kind.SIGNATURE,
          record.seq(),
          "the signature does not match the key in force: something in "
              + Note.range(covered, record.seq())
              + " was rewritten");
    }
  }
}
