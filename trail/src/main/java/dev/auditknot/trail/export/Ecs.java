package dev.auditknot.trail.export;

import dev.auditknot.trail.query.TrailRecord;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Records in the Elastic Common Schema. */
public final class Ecs {
  private static final String VERSION = "8.11.0";

  private static final Map<String, String> WRITES =
      Map.of(
          "entity.create",
          "creation",
          "entity.update",
          "change",
          "entity.delete",
          "deletion",
          "sql.insert",
          "creation",
          "sql.update",
          "change",
          "sql.merge",
          "change",
          "sql.delete",
          "deletion",
          "sql.truncate",
          "deletion");

  private Ecs() {}

  /** One JSON object in UTF-8, with no line end. It still serves as an anchor. */
  public static byte[] of(TrailRecord record) {
    RecordFields fields = new RecordFields(record);
    String outcome = record.outcome();
    String impersonator = fields.text("actor.impersonator.id");
    Long micros = fields.number("duration_us");
    return new Document()
        .put("@timestamp", fields.text("ts"))
        .put("ecs.version", VERSION)
        .put("event.kind", "event")
        .put("event.category", categories(fields.kind(), record.action()))
        .put("event.type", types(fields.kind(), record.action(), outcome))
        .put("event.outcome", outcome(outcome))
        .put("event.action", fields.text("action"))
        .put("event.id", fields.text("event_id"))
        .put("event.sequence", record.seq())
        .put("event.duration", micros == null ? null : micros * 1000)
        .put("event.dataset", "auditknot.audit")
        .put("event.original", record.toString())
        .put("service.name", fields.text("service"))
        .put("user.id", fields.text("actor.id"))
        .put("user.name", fields.userName())
        .put(
            "related.user",
            impersonator == null
                ? null
                : Stream.of(fields.text("actor.id"), impersonator)
                    .filter(Objects::nonNull)
                    .toList())
        .put("organization.id", fields.text("tenant"))
        .put("error.code", fields.text("error.kind"))
        .put("error.type", fields.text("error.type"))
        .put("error.message", fields.text("error.message"))
        .put("http.request.method", fields.text("http.method"))
        .put("http.response.status_code", fields.number("http.status"))
        .put("source.address", fields.text("remote_addr"))
        .put("source.ip", fields.ip())
        .put("tls.client.subject", fields.text("client_cert_subject"))
        .put("trace.id", fields.text("trace_id"))
        .put("span.id", fields.text("span_id"))
        .put("auditknot", fields.own().members())
        .bytes();
  }

  private static List<String> categories(Kind kind, String action) {
    return switch (kind) {
      case LOGIN, LOGOUT -> List.of("api", "authentication");
      case REQUEST -> List.of("api", "web");
      case CALL -> WRITES.containsKey(action) ? List.of("api", "database") : List.of("api");
    };
  }

  private static List<String> types(Kind kind, String action, String outcome) {
    String ofCall = outcome.equals("denied") ? "denied" : "info";
    return switch (kind) {
      case LOGIN -> List.of(ofCall, "start");
      case LOGOUT -> List.of(ofCall, "end");
      case REQUEST -> List.of(ofCall, "access");
      case CALL -> Stream.of(ofCall, WRITES.get(action)).filter(Objects::nonNull).toList();
    };
  }

  private static String outcome(String outcome) {
    return switch (outcome) {
      case "success" -> "success";
      case "failure", "denied" -> "failure";
      default -> "unknown";
    };
  }
}
