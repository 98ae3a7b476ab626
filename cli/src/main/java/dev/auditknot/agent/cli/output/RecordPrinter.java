package dev.auditknot.agent.cli.output;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.cli.console.Terminal;
import dev.auditknot.agent.history.Step;
import dev.auditknot.trail.export.Csv;
import dev.auditknot.trail.export.Ecs;
import dev.auditknot.trail.export.Ocsf;
import dev.auditknot.trail.query.TrailRecord;
import java.io.Closeable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints records in one format. */
public final class RecordPrinter implements Closeable {
  private static final List<String> HEADINGS =
      List.of("TIME (UTC)", "SERVICE", "ACTOR", "ACTION", "OUTCOME", "RESOURCE", "DETAIL");

  /** In fewer columns the table leaves out the service and the milliseconds. */
  private static final int WIDE = 120;

  private final OutputFormat format;
  private final ResultLines lines;
  private final boolean wide;
  private final Table table;
  private boolean begun;

  public RecordPrinter(OutputFormat format, ResultLines lines) {
    this.format = format;
    this.lines = lines;
    int width = format == OutputFormat.TABLE ? Terminal.columns() : 0;
    wide = width >= WIDE;
    table = new Table(fitted(HEADINGS), width, lines::text);
  }

  /** False once nobody reads. */
  public boolean print(TrailRecord record) {
    begin();
    switch (format) {
      case TABLE -> table.add(fitted(cells(record)));
      case JSONL -> lines.json(record.bytes());
      case CSV -> lines.csv(Csv.of(record));
      case ECS -> lines.json(Ecs.of(record));
      case OCSF -> lines.json(Ocsf.of(record));
    }
    return lines.isOpen();
  }

  /** All records so far have been printed, if there were any. */
  public void flush() {
    begin();
    table.flush();
    lines.flush();
  }

  /** After a failure too, what was found is shown. */
  @Override
  public void close() {
    table.flush();
  }

  private void begin() {
    if (!begun && format == OutputFormat.CSV) {
      lines.csvHeadings(Csv.COLUMNS);
    }
    begun = true;
  }

  private List<String> fitted(List<String> cells) {
    List<String> kept = new ArrayList<>(cells);
    if (!wide) {
      kept.remove(HEADINGS.indexOf("SERVICE"));
    }
    return kept;
  }

  private List<String> cells(TrailRecord record) {
    return List.of(
        requireNonNull(record.text("ts")).substring(0, wide ? 23 : 19).replace('T', ' '),
        record.service(),
        Step.actorOf(record),
        record.action(),
        record.outcome(),
        joined(":", record, "resource.type", "resource.id"),
        last(record));
  }

  /** Changes come first, since the end of a row may be cut. */
  private static String last(TrailRecord record) {
    if (record.isErased()) {
      return Step.erasureOf(record);
    }
    String changes =
        record.changes().stream()
            .map(change -> change.field() + ": " + ChangeText.of(change))
            .collect(Collectors.joining(", "));
    String rest =
        joined(
            " ",
            record,
            "http.method",
            "http.route",
            "http.status",
            "rpc.method",
            "rpc.status",
            "stomp.route",
            "error.kind",
            "detail");
    return changes.isEmpty() ? rest : changes + "  " + rest;
  }

  /** The texts of those fields that the record has. */
  public static String joined(String separator, TrailRecord record, String... fields) {
    return Stream.of(fields)
        .map(record::text)
        .filter(Objects::nonNull)
        .collect(Collectors.joining(separator));
  }
}
