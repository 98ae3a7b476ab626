package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.SegmentName;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The rules for where a stream that was read from its segments begins and ends. */
final class StreamEndRules {
  static final String COPIED_TOO_EARLY =
      "A copy that was taken while the agent wrote can look like this; copy it again, with rsync --delete";

  private StreamEndRules() {}

  static void requireRecords(Selection selection, Chain chain) throws BrokenException, IOException {
    if (chain.firstSeq() == 0 && selection.scope() == Selection.Scope.SEGMENT) {
      throw new NoTrailException(selection.inputs().get(0).file(), "the segment holds no record");
    }
    if (chain.firstSeq() == 0) {
      throw Place.of(selection.directory())
          .broken(
              Break.Kind.BEGINNING,
              0,
              "the stream holds no record: its segments were removed or emptied");
    }
  }

  static BrokenException unaccounted(Selection selection, long firstSeq, String more) {
    return new Place(selection.inputs().get(0).file(), 1)
        .broken(
            Break.Kind.BEGINNING,
            firstSeq,
            "the stream begins at seq "
                + firstSeq
                + ", and no retention record accounts for the records before"
                + more);
  }

  static void requireEnd(Selection selection, Chain chain, KeysFile.@Nullable Entry newestKey)
      throws BrokenException, IOException {
    if (selection.scope() != Selection.Scope.SEGMENT) {
      chain.requireAnchorsReached(selection.directory());
    } else {
      requireAnchorsInSegment(chain, selection.inputs().get(0).file());
    }
    long keySeq = newestKey == null ? 0 : newestKey.record().seq();
    if (newestKey != null && keySeq > chain.signatures().lastSignedSeq()) {
      String found =
          keySeq > chain.lastSeq()
              ? "the stream ends at seq "
                  + chain.lastSeq()
                  + ": its end was cut off. "
                  + COPIED_TOO_EARLY
              : "the stream has no signature from there on: its end was rewritten";
      throw newestKey
          .place()
          .broken(
              Break.Kind.END,
              keySeq,
              "keys.jsonl shows a signed record at seq " + keySeq + ", but " + found);
    }
  }

  static void requireName(SegmentName name, long seq, Place place, Chain chain)
      throws BrokenException {
    if (name.firstSeq() != seq) {
      throw place.broken(
          Break.Kind.SEGMENT_NAME,
          seq,
          "the segment is named for seq "
              + name.firstSeq()
              + ", but seq "
              + seq
              + " comes next: records are missing, or the file was renamed");
    } else if (chain.lastSeq() > 0 && seq != chain.lastSeq() + 1) {
      throw place.outOfSequence(seq, chain.lastSeq(), cause(seq, chain));
    }
  }

  private static String cause(long seq, Chain chain) {
    if (seq <= chain.lastSeq()) {
      return "repeated or moved. Two segments overlap, as when copies are merged after "
          + Chain.CLONED;
    }
    return "missing or moved. "
        + (chain.history().endsSegmentAt(chain.lastSeq())
            ? "A copy lacks a segment if it was taken while that was sealed, or if it keeps segments that retention has deleted; copy it again, with rsync --delete"
            : "The segment before has no end. " + COPIED_TOO_EARLY);
  }

  private static void requireAnchorsInSegment(Chain chain, Path file)
      throws BrokenException, IOException {
    if (chain.history().endsSegmentAt(chain.lastSeq())) {
      Anchor beyond = chain.anchorBeyondNext(Place.of(file));
      if (beyond != null) {
        throw new IOException(
            file
                + ": the anchor at seq "
                + beyond.seq()
                + " lies in a later segment; verify the stream's directory");
      }
    }
    chain.requireAnchorsReached(file);
  }
}
