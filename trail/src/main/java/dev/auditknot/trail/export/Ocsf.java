package dev.auditknot.trail.export;

import dev.auditknot.trail.query.TrailRecord;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Records as API Activity events of the Open Cybersecurity Schema Framework. */
public final class Ocsf {
  private static final String VERSION = "1.8.0";
  private static final int API_ACTIVITY = 6003;
  private static final int APPLICATION_ACTIVITY = 6;
  private static final int INFORMATIONAL = 1;
  private static final int OTHER = 99;
  private static final List<String> ACTIVITIES = List.of("Create", "Read", "Update", "Delete");
  private static final Set<String> HTTP_METHODS =
      Set.of("CONNECT", "DELETE", "GET", "HEAD", "OPTIONS", "PATCH", "POST", "PUT", "TRACE");

  private Ocsf() {}

  /** One JSON object in UTF-8, with no line end. It still serves as an anchor. */
  public static byte[] of(TrailRecord record) {
    Source source = new Source(record);
    String action = record.action();
    int activity = activity(action);
    Long micros = source.number("duration_us");
    String method = source.text("http.method");
    Document event =
        new Document()
            .put("class_uid", API_ACTIVITY)
            .put("class_name", "API Activity")
            .put("category_uid", APPLICATION_ACTIVITY)
            .put("category_name", "Application Activity")
            .put("activity_id", activity)
            .put("activity_name", activity == OTHER ? action : ACTIVITIES.get(activity - 1))
            .put("type_uid", API_ACTIVITY * 100 + activity)
            .put("severity_id", INFORMATIONAL)
            .put("time", record.time().toEpochMilli())
            .put("duration", micros == null ? null : micros / 1000)
            .put("status_id", status(record.outcome()))
            .put("status_code", source.text("error.kind"))
            .put("status_detail", source.text("error.message"))
            .put("metadata.version", VERSION)
            .put("metadata.product.name", "Auditknot")
            .put("metadata.product.vendor_name", "Auditknot")
            .put("metadata.uid", source.text("event_id"))
            .put("metadata.tenant_uid", source.text("tenant"))
            .put("metadata.correlation_uid", source.text("correlation_id"))
            .put("api.operation", action)
            .put("api.service.name", source.text("service"))
            .put(
                "http_request.http_method",
                method != null && HTTP_METHODS.contains(method) ? method : null)
            .put("http_response.code", source.number("http.status"));
    addParties(source, event);
    return event.put("raw_data", record.toString()).put("unmapped", source.own()).bytes();
  }

  /** The schema wants each of these objects to have a name, or else an id. */
  private static void addParties(Source source, Document event) {
    String actor = source.text("actor.id");
    String label = source.text("actor.label");
    String kind = Objects.requireNonNullElse(source.text("actor.type"), "unknown");
    event.put("actor.user.uid", actor);
    event.put("actor.user.name", actor == null && label == null ? kind : label);
    String ip = source.ip();
    String address = Objects.requireNonNullElse(source.text("remote_addr"), "unknown");
    event.put("src_endpoint.ip", ip).put("src_endpoint.name", ip == null ? address : null);
    String type = source.text("resource.type");
    String id = source.text("resource.id");
    if (type != null || id != null) {
      Document resource = new Document().put("type", type).put("uid", id);
      event.put("resources", List.of(resource.put("name", id == null ? type : null).members()));
    }
  }

  /** By the first word of the verb, in an action such as {@code account.get_balance}. */
  private static int activity(String action) {
    String verb = action.substring(action.lastIndexOf('.') + 1);
    return switch (verb.split("_", 2)[0]) {
      case "create", "add", "insert" -> 1;
      case "read", "get", "list", "find", "view", "search" -> 2;
      case "update", "set", "change", "edit" -> 3;
      case "delete", "remove" -> 4;
      default -> OTHER;
    };
  }

  private static int status(String outcome) {
    return switch (outcome) {
      case "success" -> 1;
      case "failure", "denied" -> 2;
      default -> 0;
    };
  }
}
