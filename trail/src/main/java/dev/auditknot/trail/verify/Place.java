package dev.auditknot.trail.verify;

import java.nio.file.Path;

/** A line of a file; line 0 is the file or directory as a whole. */
record Place(Path file, long line) {
  static Place of(Path file) {
    return new Place(file, 0);
  }

  Place plus(long lines) {
    return new Place(file, line + lines);
  }

  BrokenException broken(Break.Kind kind, long seq, String reason) {
    return new BrokenException(new Break(kind, file, line, seq, reason));
  }

  /** The break of a record that does not come next; {@code what} says how records went astray. */
  BrokenException outOfSequence(long seq, long lastSeq, String what) {
    return broken(
        Break.Kind.SEQUENCE,
        seq,
        "seq " + seq + " follows seq " + lastSeq + ": records are " + what);
  }

  BrokenException notVouched(long seq) {
    return broken(Break.Kind.IDENTITY, seq, "the identity key does not vouch for this stream");
  }
}
