package dev.auditknot.agent.cli.output;

import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.agent.history.Hole;
import dev.auditknot.agent.history.Step;
import dev.auditknot.trail.export.Csv;
import dev.auditknot.trail.export.Ecs;
import dev.auditknot.trail.export.Ocsf;
import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.query.FieldChange;
import dev.auditknot.trail.query.TrailRecord;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Prints a resource's records and the holes between them, in one format. */
public final class HistoryPrinter {
  private static final List<String> COLUMNS =
      Stream.concat(Csv.COLUMNS.stream(), Stream.of("result", "hole", "until", "note")).toList();
  private static final Map<String, String> VERBS =
      Map.of("entity.create", "created", "entity.update", "changed", "entity.delete", "deleted");
  private static final int WIDEST_NAME = 32;

  private final OutputFormat format;
  private final ResultLines lines;
  private final PrintWriter err;
  private final Paragraphs text;
  private boolean begun;

  public HistoryPrinter(OutputFormat format, ResultLines lines, PrintWriter err) {
    this.format = format;
    this.lines = lines;
    this.err = err;
    text = new Paragraphs(lines);
  }

  /** False once nobody reads. */
  public boolean print(Step step) {
    begin();
    TrailRecord record = step.record();
    switch (format) {
      case TABLE -> describe(step);
      case JSONL -> lines.json(json(step));
      case CSV ->
          lines.csv(
              Csv.of(record) + "," + Csv.row(List.of(step.result().word(), "", "", step.note())));
      case ECS -> inSchema(step, Ecs.of(record));
      case OCSF -> inSchema(step, Ocsf.of(record));
    }
    return lines.isOpen();
  }

  public void print(Hole hole) {
    begin();
    switch (format) {
      case TABLE -> text.hole(hole);
      case JSONL -> lines.json(new JsonBuffer(256).value(hole.members()).toByteArray());
      case CSV -> lines.csv(Csv.row(cells(hole)));
      case ECS, OCSF -> mention(hole);
    }
  }

  /** For results that have no place for a hole. */
  public void mention(Hole hole) {
    Messages.say(
        err,
        "hole from "
            + Timestamps.format(hole.fromMillis())
            + " to "
            + Timestamps.format(hole.toMillis())
            + ": "
            + hole.text());
  }

  public void finish() {
    begin();
    lines.flush();
  }

  private void begin() {
    if (!begun && format == OutputFormat.CSV) {
      lines.csvHeadings(COLUMNS);
    }
    begun = true;
  }

  private void inSchema(Step step, byte[] json) {
    lines.json(json);
    if (!step.note().isEmpty()) {
      Messages.say(
          err,
          "stream "
              + step.record().stream()
              + ", seq "
              + step.record().seq()
              + ": "
              + step.result().word()
              + ". "
              + step.note());
    }
  }

  private void describe(Step step) {
    TrailRecord record = step.record();
    String request = RecordPrinter.joined(" ", record, "http.method", "http.route");
    String verb = VERBS.getOrDefault(record.action(), record.action());
    text.line(
        Paragraphs.time(record.time().toEpochMilli())
            + " UTC  "
            + verb
            + " by "
            + Step.actorOf(record)
            + ", "
            + ending(step)
            + (request.isEmpty() ? "" : "  (" + request + ")"));
    List<FieldChange> changes = record.changes();
    int width = changes.stream().mapToInt(change -> TextWidth.of(change.field())).max().orElse(0);
    for (FieldChange change : changes) {
      boolean oldUnknown =
          change.oldValue() == null
              && change.newValue() != null
              && record.action().equals("entity.update");
      text.field(
          change.field(),
          Math.min(width, WIDEST_NAME),
          (oldUnknown ? "(not recorded) -> " : "") + ChangeText.of(change));
    }
    String detail = record.text("detail");
    if (detail != null && !VERBS.containsKey(record.action())) {
      text.line("    " + detail);
    }
    if (record.isErased()) {
      text.wrapped("    ", Step.erasureOf(record));
    }
    if (!step.note().isEmpty()) {
      text.wrapped("    ", step.note());
    }
  }

  private static String ending(Step step) {
    String kind = step.record().text("error.kind");
    String why = kind == null ? "" : ": " + kind;
    return switch (step.result()) {
      case COMMITTED -> "committed";
      case DONE -> "done";
      case UNDONE -> "UNDONE: rolled back";
      case UNKNOWN -> "UNKNOWN whether it took effect";
      case FAILED -> "FAILED" + why;
      case DENIED -> "DENIED" + why;
    };
  }

  private static byte[] json(Step step) {
    JsonBuffer json = new JsonBuffer(1024);
    json.ascii("{\"ts\":").value(step.record().text("ts"));
    json.ascii(",\"result\":").string(step.result().word());
    if (!step.note().isEmpty()) {
      json.ascii(",\"note\":").string(step.note());
    }
    return json.ascii(",\"record\":").raw(step.record().bytes()).ascii('}').toByteArray();
  }

  private static List<String> cells(Hole hole) {
    Map<String, Object> members = hole.members();
    return COLUMNS.stream().map(column -> members.getOrDefault(column, "").toString()).toList();
  }
}
