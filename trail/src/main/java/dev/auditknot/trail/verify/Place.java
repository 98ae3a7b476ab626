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
}
