package dev.auditknot.agent.cli.output;

import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.trail.verify.Break;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.TrailReport;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Tells the reader of a query's results what they cannot be trusted for, or may lack. */
public final class Caveats {
  private static final int MAX_STREAMS_A_NOTE = 5;
  private static final Set<Note.Kind> TOLD =
      Set.of(
          Note.Kind.ENCRYPTED,
          Note.Kind.NO_KEY,
          Note.Kind.PRUNED,
          Note.Kind.DROPPED,
          Note.Kind.SKIPPED_RECORDS);

  private Caveats() {}

  public static void print(TrailReport report, PrintWriter err) {
    Map<Note.Kind, Integer> seen = new TreeMap<>();
    for (StreamReport stream : report.streams()) {
      for (Note note : stream.notes()) {
        if (TOLD.contains(note.kind())
            && seen.merge(note.kind(), 1, Integer::sum) <= MAX_STREAMS_A_NOTE) {
          Messages.say(err, "stream " + stream.stream() + ": " + note.text());
        }
      }
    }
    if (seen.values().stream().anyMatch(streams -> streams > MAX_STREAMS_A_NOTE)) {
      Messages.say(err, "the like holds for more streams; verify lists them all");
    }
    for (Note note : report.notes()) {
      if (TOLD.contains(note.kind())) {
        Messages.say(err, "lines that are not records were skipped. " + note.text());
      }
    }
    for (StreamReport stream : report.streams()) {
      Break broken = stream.broken();
      if (broken != null) {
        Messages.say(
            err,
            "WARNING: stream "
                + stream.stream()
                + " is BROKEN: "
                + VerdictText.where(broken)
                + ": "
                + broken.reason()
                + ". Its records above are not proven, and later ones may be left out.");
      }
    }
  }
}
