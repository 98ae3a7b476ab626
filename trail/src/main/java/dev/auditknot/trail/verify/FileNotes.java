package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.SegmentName;
import java.util.ArrayList;
import java.util.List;

/** What there is to say about the files of a stream that is not broken. */
final class FileNotes {
  private FileNotes() {}

  static List<Note> of(Selection selection, long firstSeq, boolean pruned, int tailBytes) {
    List<Note> notes = new ArrayList<>();
    if (pruned && selection.scope() == Selection.Scope.WHOLE) {
      notes.add(
          new Note(
              Note.Kind.PRUNED,
              "Retention deleted "
                  + Note.range(1, firstSeq - 1)
                  + ". A signed record accounts for that, but not for what they held."));
    } else if (selection.scope() == Selection.Scope.SEGMENT) {
      notes.add(
          new Note(
              Note.Kind.NOT_READ, "This is one segment: the rest of the stream was not read."));
    } else if (firstSeq > 1) {
      notes.add(new Note(Note.Kind.NOT_READ, "Records before seq " + firstSeq + " were not read."));
    }
    if (tailBytes > 0) {
      notes.add(
          new Note(
              Note.Kind.TORN_TAIL,
              "The last line is unfinished ("
                  + Note.count(tailBytes, "byte")
                  + "), as during a write or after a crash. It was not checked."));
    }
    List<String> torn = selection.listing().tornFiles();
    if (!torn.isEmpty()) {
      notes.add(
          new Note(
              Note.Kind.TORN_FILE,
              "A restart set an unfinished line aside in "
                  + torn.get(0)
                  + (torn.size() > 1 ? " and " + Note.count(torn.size() - 1, "more file") : "")
                  + ". Those bytes are not part of the chain."));
    }
    addForms(selection, notes);
    return notes;
  }

  static Note beginningGone(long firstSeq) {
    return new Note(
        Note.Kind.BEGINNING_GONE,
        "The records before seq "
            + firstSeq
            + " are gone, and no retention record that could be read accounts for them. Give --decrypt KEYFILE to find out whether retention deleted them.");
  }

  private static void addForms(Selection selection, List<Note> notes) {
    selection.inputs().stream()
        .filter(input -> selection.formsOf(input).size() > 1)
        .findFirst()
        .ifPresent(
            input ->
                notes.add(
                    new Note(
                        Note.Kind.TWO_FORMS,
                        "A segment is there in more than one form, as during sealing or in a backup that was run again: "
                            + input.name().fileName()
                            + " counts, and the rest is a leftover.")));
    if (selection.scope() != Selection.Scope.SEGMENT
        && selection.lastInput().name().form() != SegmentName.Form.PLAIN) {
      notes.add(
          new Note(
              Note.Kind.SEALED_END,
              "The newest segment is compressed. The agent always leaves a plain one after it, so"
                  + " that one was removed or not copied."));
    }
  }
}
