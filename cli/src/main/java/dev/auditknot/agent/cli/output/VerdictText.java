package dev.auditknot.agent.cli.output;

import dev.auditknot.trail.format.Controls;
import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.verify.Break;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.SeqRange;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.Timestamp;
import dev.auditknot.trail.verify.TrailReport;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** A verdict for people: each stream, what is and is not proven, and one last line to remember. */
public final class VerdictText {
  private static final int WIDTH = 100;
  private static final int MAX_DESCRIBED = 20;
  private static final int MAX_TIMESTAMPS = 5;
  private static final String INDENT = " ".repeat(14);

  private final PrintWriter out;

  public VerdictText(PrintWriter out) {
    this.out = out;
  }

  /** Of many streams it describes only those that need a look, unless all are asked for. */
  public void print(TrailReport report, boolean strict, boolean vouched, boolean all) {
    boolean each = all || report.streams().size() <= MAX_DESCRIBED;
    List<StreamReport> others = new ArrayList<>();
    int troubled = 0;
    for (StreamReport stream : report.streams()) {
      if (each
          || stream.broken() != null
          || (isNoteworthy(stream, strict) && troubled++ < MAX_DESCRIBED)) {
        stream(stream, vouched, report.hasNote(Note.Kind.EXPORT));
        out.println();
      } else {
        others.add(stream);
      }
    }
    if (!others.isEmpty()) {
      summary(others, vouched);
      out.println();
    }
    for (Note note : report.notes()) {
      wrapped("Note: ", "      ", note.text());
    }
    out.println(verdict(report, strict));
  }

  private static boolean isNoteworthy(StreamReport stream, boolean strict) {
    return stream.droppedEvents() > 0
        || stream.hasNote(Note.Kind.UNPROVEN)
        || stream.erasedRecords() > 0
        || stream.hasNote(Note.Kind.BEGINNING_GONE)
        || (strict && !stream.complete());
  }

  private void summary(List<StreamReport> streams, boolean vouched) {
    out.println(
        Note.count(streams.size(), "stream")
            + " with no break, "
            + Note.count(streams.stream().mapToLong(StreamReport::records).sum(), "record")
            + " (--all describes each)");
    List<String> facts = new ArrayList<>();
    boolean singly = streams.get(0).hasNote(Note.Kind.EXCERPT);
    if (!singly) {
      facts.add("In each, every record that was read follows the one before it.");
    }
    facts.add(
        (singly ? "Each record is as its key signed it in " : "Signed to the end: ")
            + Note.count(
                count(streams, stream -> stream.signedThroughSeq() == stream.lastSeq()), "stream")
            + ".");
    facts.add(
        "Pinned by an anchor: "
            + Note.count(count(streams, stream -> stream.anchoredThroughSeq() > 0), "stream")
            + ".");
    long dated = count(streams, stream -> !stream.timestamps().isEmpty());
    if (dated > 0) {
      facts.add("Dated by timestamps, which --json lists: " + Note.count(dated, "stream") + ".");
    }
    if (vouched) {
      facts.add(
          "Vouched for by the identity key: "
              + Note.count(
                  count(streams, stream -> !stream.hasNote(Note.Kind.NOT_VOUCHED)), "stream")
              + ".");
    }
    section("  Proven:     ", facts);
    Map<Note.Kind, String> examples = new TreeMap<>();
    for (StreamReport stream : streams) {
      for (Note note : stream.notes()) {
        examples.computeIfAbsent(
            note.kind(),
            kind ->
                "In "
                    + Note.count(count(streams, each -> each.hasNote(kind)), "stream")
                    + ", such as "
                    + stream.stream()
                    + ": "
                    + note.text());
      }
    }
    section("  Not proven: ", List.copyOf(examples.values()));
  }

  /** For example "audit/5f0c/0000000000000009.jsonl.zst, line 4 (seq 12)". */
  public static String where(Break broken) {
    return broken.file()
        + (broken.line() == 0 ? "" : ", line " + broken.line())
        + (broken.line() == 0 || broken.seq() == 0 ? "" : " (seq " + broken.seq() + ")");
  }

  private void stream(StreamReport stream, boolean vouched, boolean export) {
    String service = stream.service().isEmpty() ? "" : " (" + stream.service() + ")";
    boolean files = stream.stream().isEmpty() && export;
    String name =
        files
            ? "The export's files: "
            : Controls.visible("Stream " + stream.stream() + service).strip() + ": ";
    Break broken = stream.broken();
    if (broken != null) {
      out.println(name + "BROKEN");
      out.println("  Where:      " + Controls.visible(where(broken)));
      out.println("  Why:        " + Controls.visible(broken.reason()));
      return;
    }
    if (stream.hasNote(Note.Kind.EXCERPT)) {
      out.println(
          name
              + Note.count(stream.records(), "exported record")
              + " within "
              + Note.range(stream.firstSeq(), stream.lastSeq()));
    } else {
      out.println(
          name
              + stream.status().name().toLowerCase(Locale.ROOT)
              + ", "
              + Note.count(stream.records(), "record")
              + (stream.unreadRecords() == 0 ? ", " : " read of ")
              + Note.range(stream.firstSeq(), stream.lastSeq()));
    }
    List<String> facts = stream.hasNote(Note.Kind.EXCERPT) ? provenSingly(stream) : proven(stream);
    if (vouched && !stream.hasNote(Note.Kind.NOT_VOUCHED)) {
      facts.add("The identity key vouches for this stream.");
    }
    section("  Proven:     ", facts);
    section("  Not proven: ", stream.notes().stream().map(Note::text).toList());
  }

  private static List<String> provenSingly(StreamReport stream) {
    List<String> facts = new ArrayList<>();
    if (!stream.unproven().equals(List.of(new SeqRange(stream.firstSeq(), stream.lastSeq())))) {
      facts.add(
          "Each record is in the stream, unchanged, as the key of its time signed it"
              + (stream.unproven().isEmpty() ? "." : ", except those named below."));
    }
    facts.addAll(dated(stream.timestamps(), ", as far as they are in this export."));
    return facts;
  }

  private static String verdictOnRecords(TrailReport report, boolean strict) {
    String extent =
        Note.count(
                report.streams().stream().mapToLong(StreamReport::records).sum(), "exported record")
            + " of "
            + Note.count(report.streams().size(), "stream");
    if (report.hasNote(Note.Kind.UNPROVEN)) {
      return "UNPROVEN: "
          + extent
          + ", of which some have no proof; no break found in the others"
          + erased(report)
          + ".";
    }
    return (strict ? "INCOMPLETE (--strict): " : "OK: ")
        + extent
        + ", each proven; others may have been left out"
        + erased(report)
        + ".";
  }

  private static List<String> proven(StreamReport stream) {
    List<String> facts = new ArrayList<>();
    String scope = stream.unreadRecords() == 0 ? "." : ", less the encrypted records.";
    facts.add("Each record follows the one before it, with none missing in between" + scope);
    if (stream.signedThroughSeq() > 0) {
      facts.add(
          "The stream's own keys signed "
              + Note.range(stream.firstSeq(), stream.signedThroughSeq())
              + scope);
    }
    if (stream.anchoredThroughSeq() > 0) {
      facts.add(
          "An anchor pins " + Note.range(stream.firstSeq(), stream.anchoredThroughSeq()) + scope);
    }
    facts.addAll(dated(stream.timestamps(), scope));
    return facts;
  }

  /** Of many timestamps, the first and the last. */
  private static List<String> dated(List<Timestamp> timestamps, String scope) {
    List<String> facts = new ArrayList<>();
    for (int i = 0; i < timestamps.size(); i++) {
      Timestamp each = timestamps.get(i);
      if (timestamps.size() <= MAX_TIMESTAMPS || i == 0 || i == timestamps.size() - 1) {
        facts.add(
            "A timestamp shows that "
                + Note.range(each.firstSeq(), each.lastSeq())
                + " existed by "
                + Timestamps.format(each.time().toEpochMilli())
                + " ("
                + each.authority()
                + ")"
                + scope);
      } else if (i == 1) {
        facts.add(
            Note.count(timestamps.size() - 2, "more timestamp")
                + " date the records in between; --json lists each.");
      }
    }
    return facts;
  }

  private static String verdict(TrailReport report, boolean strict) {
    List<StreamReport> streams = report.streams();
    String of = " of " + Note.count(streams.size(), "stream");
    if (!report.intact()) {
      return report.hasNote(Note.Kind.EXPORT)
          ? "BROKEN: the export is not as it was made."
          : "BROKEN: " + count(streams, stream -> stream.broken() != null) + of + ".";
    }
    if (report.hasNote(Note.Kind.EXCERPT)) {
      return verdictOnRecords(report, strict);
    }
    long open = count(streams, stream -> stream.status() == StreamReport.Status.OPEN);
    long dropped = streams.stream().mapToLong(StreamReport::droppedEvents).sum();
    long unread = streams.stream().mapToLong(StreamReport::unreadRecords).sum();
    long records = streams.stream().mapToLong(StreamReport::records).sum();

    return (strict && !report.complete() ? "INCOMPLETE (--strict): " : "OK: ")
        + Note.count(records, "record")
        + " in "
        + Note.count(streams.size(), "stream")
        + ", no break found"
        + (open == 0 ? "" : "; " + open + " open")
        + (open == 0 || report.hasNote(Note.Kind.NOT_READ) ? "" : " (running, or killed)")
        + (unread == 0 ? "" : "; " + Note.count(unread, "encrypted record") + " NOT checked")
        + (dropped == 0 ? "" : "; " + Note.count(dropped, "event") + " dropped")
        + erased(report)
        + doubts(report)
        + ".";
  }

  private static String erased(TrailReport report) {
    return report.erasedRecords() == 0
        ? ""
        : "; " + Note.count(report.erasedRecords(), "record") + " erased";
  }

  private static String doubts(TrailReport report) {
    long unsigned = count(report.streams(), stream -> stream.hasNote(Note.Kind.UNSIGNED_TAIL));
    long gone = count(report.streams(), stream -> stream.hasNote(Note.Kind.BEGINNING_GONE));
    long collected = count(report.streams(), stream -> stream.hasNote(Note.Kind.COLLECTOR));
    return (unsigned == 0 ? "" : "; the end of " + Note.count(unsigned, "stream") + " is unsigned")
        + (gone == 0
            ? ""
            : "; the beginning of "
                + Note.count(gone, "stream")
                + " is gone, and nothing that could be read accounts for it")
        + (collected == 0
            ? ""
            : "; the beginning of "
                + Note.count(collected, "stream")
                + " is gone on a collector's word")
        + (report.hasNote(Note.Kind.NO_KEY) ? "; signatures not checked" : "")
        + (report.hasNote(Note.Kind.SKIPPED_RECORDS) ? "; lines like records were skipped" : "");
  }

  private static long count(List<StreamReport> streams, Predicate<StreamReport> which) {
    return streams.stream().filter(which).count();
  }

  private void section(String label, List<String> sentences) {
    for (int i = 0; i < sentences.size(); i++) {
      wrapped((i == 0 ? label : INDENT) + "- ", INDENT + "  ", sentences.get(i));
    }
  }

  private void wrapped(String first, String others, String text) {
    String rest = Controls.visible(text);
    String margin = first;
    for (int cut;
        margin.length() + rest.length() > WIDTH
            && (cut = rest.lastIndexOf(' ', WIDTH - margin.length())) > 0;
        margin = others) {
      out.println(margin + rest.substring(0, cut));
      rest = rest.substring(cut + 1);
    }
    out.println(margin + rest);
  }
}
