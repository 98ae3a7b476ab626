package dev.auditknot.trail.verify;

import java.util.ArrayList;
import java.util.List;

/**
 * The lines of a loose file that were passed over.
 *
 * @param suspects those of them that hold something like a record
 */
record Skipped(long lines, long suspects, long firstSuspectLine) {
  static final Skipped NONE = new Skipped(0, 0, 0);
  static final Skipped OTHER_OUTPUT = new Skipped(1, 0, 0);

  static Skipped suspect(long line) {
    return new Skipped(1, 1, line);
  }

  Skipped plus(Skipped more, long linesBefore) {
    long first = more.suspects == 0 ? Long.MAX_VALUE : linesBefore + more.firstSuspectLine;
    return new Skipped(
        lines + more.lines,
        suspects + more.suspects,
        suspects == 0 ? first : Math.min(first, firstSuspectLine));
  }

  List<Note> notes() {
    List<Note> notes = new ArrayList<>();
    if (lines > 0) {
      notes.add(
          new Note(
              Note.Kind.SKIPPED_LINES,
              "Skipped as other output, and covered by nothing: "
                  + Note.count(lines, "line")
                  + "."));
    }
    if (suspects > 0) {
      notes.add(
          new Note(
              Note.Kind.SKIPPED_RECORDS,
              "Among them, with a damaged record or one that continues no chain: "
                  + Note.count(suspects, "line")
                  + ", from line "
                  + firstSuspectLine
                  + " on. Look at them: a stream may have been changed there."));
    }
    return notes;
  }
}
