package dev.auditknot.agent.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.cli.output.RecordPrinter;
import dev.auditknot.agent.history.Result;
import dev.auditknot.agent.history.Step;
import dev.auditknot.trail.query.FieldChange;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.read.FieldPath;
import dev.auditknot.trail.read.JsonValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One record as the page shows it. Every text is bounded, and holds no control. */
final class Row {
  private static final int MAX_LINES = 100;
  private static final int MAX_CELL_CHARS = 160;
  private static final int MAX_STORED_CHARS = 16_000;
  private static final Map<String, String> VERBS =
      Map.of("entity.create", "Created", "entity.update", "Changed", "entity.delete", "Deleted");
  private static final List<String> FACTS =
      List.of(
          "ts:Time (UTC)",
          "service:Service",
          "action:Action",
          "tenant:Tenant",
          "actor.label:Name",
          "actor.type:Kind of actor",
          "actor.auth:Signed in by",
          "remote_addr:From address",
          "transaction:Transaction",
          "error.kind:Error",
          "error.message:Error message",
          "source:Method",
          "correlation_id:Request",
          "truncated:Cut when recorded");

  /** A value, or with {@code remark} our own word in its place. */
  record Value(String text, boolean remark) {
    String brief() {
      return Text.of(text, 60).replace("… [shortened]", "…");
    }
  }

  record Change(String field, Value before, Value after) {}

  record Link(String label, String href) {}

  final TrailRecord record;
  final Mark mark;
  final String meaning;
  final long millis;
  final List<Change> changes;
  private final @Nullable Step step;

  Row(TrailRecord record, Marks marks, @Nullable Step step) {
    this.record = record;
    mark = marks.of(record);
    meaning = marks.meaning(record);
    this.step = step;
    millis = record.time().toEpochMilli();
    changes = record.changes().stream().limit(MAX_LINES).map(this::change).toList();
  }

  String id() {
    return "r-" + record.stream() + "-" + record.seq();
  }

  boolean isErased() {
    return record.isErased();
  }

  /** When and why. */
  String erasure() {
    String at = field("erased.at").replaceFirst("T(\\d\\d:\\d\\d).*Z", " at $1 UTC");
    return "Erased on " + at + ". Reason: " + field("erased.reason");
  }

  String actor() {
    return Text.of(Step.actorOf(record), MAX_CELL_CHARS);
  }

  String verb() {
    return VERBS.getOrDefault(record.action(), Text.of(record.action(), MAX_CELL_CHARS));
  }

  String resource() {
    return joined("resource.type", "resource.id");
  }

  String request() {
    return joined(
        "http.method", "http.route", "http.status", "rpc.method", "rpc.status", "stomp.route");
  }

  /** What stands under the action of a record with no changes. */
  String gist() {
    String details =
        details().entrySet().stream()
            .map(detail -> detail.getKey() + ": " + detail.getValue())
            .collect(Collectors.joining(", "));
    return Text.of(details.isEmpty() ? request() : details, MAX_CELL_CHARS);
  }

  String note() {
    return step == null ? "" : Text.of(step.note());
  }

  /** A history knows how a transaction ended that the record leaves open. */
  String outcome() {
    Result result = step == null ? null : step.result();
    String transaction = field("transaction");
    if (result == Result.COMMITTED) {
      return "Done";
    } else if (record.outcome().equals("denied")) {
      return "Denied";
    } else if (result == Result.UNDONE || transaction.equals("rolled_back")) {
      return "Undone";
    } else if (result == Result.UNKNOWN
        || !(transaction.isEmpty() || transaction.equals("committed"))) {
      return "Unknown";
    }
    return switch (record.outcome()) {
      case "success" -> "Done";
      case "failure" -> "Failed";
      default -> "Unknown";
    };
  }

  Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Who", Text.of(Step.actorOf(record)));
    facts.put("Resource", Text.of((field("resource.type") + " " + field("resource.id")).strip()));
    facts.put("Call", request());
    for (String fact : FACTS) {
      int colon = fact.indexOf(':');
      facts.put(fact.substring(colon + 1), field(fact.substring(0, colon)));
    }
    facts.values().removeIf(String::isEmpty);
    return facts;
  }

  Map<String, String> details() {
    Map<String, String> details = new LinkedHashMap<>();
    byte[] line = record.bytes();
    int at = FieldPath.nested("detail").find(line);
    if (at >= 0) {
      JsonValue.members(line, at).entrySet().stream()
          .limit(MAX_LINES)
          .forEach(
              member ->
                  details.put(
                      Text.of(member.getKey(), MAX_CELL_CHARS),
                      Text.of(JsonValue.text(line, member.getValue()))));
    }
    return details;
  }

  /** Whether there are more changes than are shown. */
  boolean isCut() {
    return changes.size() == MAX_LINES && record.changes().size() > MAX_LINES;
  }

  List<Link> links() {
    List<Link> links = new ArrayList<>();
    String request = record.text("correlation_id");
    String trace = record.text("trace_id");
    if (request != null) {
      links.add(
          new Link(
              "The rest of this request",
              Question.NONE.with(Field.CORRELATION_ID, request).link()));
    } else if (trace != null) {
      links.add(
          new Link(
              "The rest of this request",
              Question.NONE.with(Field.WHERE, "trace_id=" + trace).link()));
    }
    String actor = record.text("actor.id");
    if (actor != null) {
      links.add(
          new Link(
              "Everything by " + Text.of(actor, 40),
              Question.NONE.with(Field.ACTOR, actor).link()));
    }
    String type = record.text("resource.type");
    String id = record.text("resource.id");
    if (type != null && id != null) {
      Question history =
          Question.NONE
              .with(Field.RESOURCE, type + ":" + id)
              .with(Field.TENANT, Objects.requireNonNullElse(record.text("tenant"), ""))
              .asHistory(true);
      links.add(new Link("History of " + Text.of(type + " " + id, 40), history.link()));
    }
    return links;
  }

  String stored() {
    return Text.of(record.toString(), MAX_STORED_CHARS);
  }

  private String field(String name) {
    return Text.of(Objects.requireNonNullElse(record.text(name), ""));
  }

  private String joined(String... fields) {
    return Text.of(RecordPrinter.joined(" ", record, fields), MAX_CELL_CHARS);
  }

  private Change change(FieldChange change) {
    String name = Text.of(change.field(), MAX_CELL_CHARS);
    if (change.redacted()) {
      return new Change(name, new Value("hidden", true), new Value("hidden", true));
    } else if (change.added() != null || change.removed() != null) {
      return new Change(
          name, elements("removed ", change.removed()), elements("added ", change.added()));
    }
    return new Change(
        name,
        value(
            change.oldValue(),
            record.action().equals("entity.create") ? "did not exist" : "not recorded"),
        value(
            change.newValue(),
            record.action().equals("entity.delete") ? "deleted" : "not recorded"));
  }

  private static Value elements(String how, @Nullable String json) {
    return json == null || json.equals("[]")
        ? new Value(how + "nothing", true)
        : new Value(Text.of(how + json), false);
  }

  private static Value value(@Nullable String json, String absent) {
    if (json == null) {
      return new Value(absent, true);
    }
    return switch (json) {
      case "null" -> new Value("no value", true);
      case "\"\"" -> new Value("empty text", true);
      default -> new Value(Text.of(JsonValue.text(json.getBytes(UTF_8), 0)), false);
    };
  }
}
