package dev.auditknot.agent.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.history.Hole;
import dev.auditknot.agent.history.StateAt;
import dev.auditknot.agent.history.Value;
import dev.auditknot.trail.export.Csv;
import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.read.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Prints what {@code history --at} has found. */
public final class StatePrinter {
  private static final int WIDEST = 32;

  private final String resource;
  private final ResultLines lines;

  public StatePrinter(String resource, ResultLines lines) {
    this.resource = resource;
    this.lines = lines;
  }

  /** The format is table, jsonl or csv. */
  public void print(StateAt state, OutputFormat format) {
    switch (format) {
      case JSONL -> lines.json(json(state));
      case CSV -> csv(state);
      default -> describe(state);
    }
  }

  private void describe(StateAt state) {
    Paragraphs text = new Paragraphs(lines);
    String life =
        switch (state.life()) {
          case EXISTS -> state.fields().isEmpty() ? ": no field is recorded" : ", as recorded:";
          case NOT_CREATED -> ": not yet created";
          case DELETED -> ": deleted";
          case UNKNOWN -> ": the records do not tell whether it existed";
        };
    text.line(resource + " at " + Paragraphs.time(state.millis()) + " UTC" + life);
    int names = widest(state.fields().keySet().stream());
    int values = widest(state.fields().values().stream().map(StatePrinter::shown));
    state
        .fields()
        .forEach(
            (name, value) ->
                text.field(
                    name,
                    names,
                    Paragraphs.padded(shown(value), values)
                        + (value.knowledge() == Value.Knowledge.FOUND_LATER
                            ? "  as a change found it on "
                            : "  set on ")
                        + Paragraphs.time(value.millis())
                        + (value.knowledge() == Value.Knowledge.FOUND_LATER
                            ? ""
                            : " by " + value.actor())));
    if (!state.holes().isEmpty()) {
      text.line("");
      text.line("The true state may differ:");
      state.holes().forEach(text::hole);
    }
  }

  private static int widest(Stream<String> texts) {
    return Math.min(WIDEST, texts.mapToInt(TextWidth::of).max().orElse(0));
  }

  private static String shown(Value value) {
    String json = Objects.requireNonNullElse(value.json(), "");
    return switch (value.knowledge()) {
      case RECORDED, FOUND_LATER -> json;
      case CUT -> json + " (cut)";
      case PARTIAL -> json + " (and perhaps more)";
      case REDACTED -> "(redacted)";
      case NOT_RECORDED -> "(not recorded)";
      case IN_DOUBT -> "(unknown)";
    };
  }

  private byte[] json(StateAt state) {
    JsonBuffer json = new JsonBuffer(1024).ascii("{\"resource\":").string(resource);
    json.ascii(",\"at\":").string(Timestamps.format(state.millis()));
    json.ascii(",\"state\":").string(word(state.life()));
    int first = json.ascii(",\"fields\":{").length();
    state
        .fields()
        .forEach(
            (name, value) -> {
              json.commaAfter(first).string(name).ascii(":{");
              String stored = value.json();
              if (stored != null) {
                json.ascii("\"value\":").raw(stored.getBytes(UTF_8)).ascii(',');
              }
              json.ascii("\"known\":").string(word(value.knowledge()));
              json.ascii(",\"ts\":").string(Timestamps.format(value.millis()));
              json.ascii(",\"actor\":").string(value.actor());
              json.ascii(",\"stream\":").string(value.ref().stream());
              json.ascii(",\"seq\":").number(value.ref().seq()).ascii('}');
            });
    json.ascii("},\"holes\":").value(state.holes().stream().map(Hole::members).toList());
    return json.ascii('}').toByteArray();
  }

  private void csv(StateAt state) {
    List<String> columns =
        List.of(
            "state", "field", "value", "known", "ts", "actor", "stream", "seq", "hole", "until",
            "note");
    lines.csvHeadings(columns);
    List<Map<String, Object>> rows = new ArrayList<>();
    state
        .fields()
        .forEach(
            (name, value) -> {
              String json = value.json();
              rows.add(
                  Map.of(
                      "field",
                      name,
                      "value",
                      json == null ? "" : JsonValue.text(json.getBytes(UTF_8), 0),
                      "known",
                      word(value.knowledge()),
                      "ts",
                      Timestamps.format(value.millis()),
                      "actor",
                      value.actor(),
                      "stream",
                      value.ref().stream(),
                      "seq",
                      value.ref().seq()));
            });
    state.holes().forEach(hole -> rows.add(hole.members()));
    for (Map<String, Object> row : rows.isEmpty() ? List.of(Map.<String, Object>of()) : rows) {
      lines.csv(
          Csv.row(
              columns.stream()
                  .map(
                      column ->
                          column.equals("state")
                              ? word(state.life())
                              : row.getOrDefault(column, "").toString())
                  .toList()));
    }
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
