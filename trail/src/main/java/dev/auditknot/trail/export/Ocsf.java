package dev.auditknot.trail.export;

import dev.auditknot.trail.query.TrailRecord;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Records in the Open Cybersecurity Schema Framework: logins and logouts as Authentication,
 * requests as HTTP Activity, and all others as API Activity.
 */
public final class Ocsf {
  private static final String VERSION = "1.8.0";
  private static final int INFORMATIONAL = 1;
  private static final int OTHER = 99;

  private static final EventClass AUTHENTICATION =
      new EventClass(
          3002, "Authentication", "Identity & Access Management", List.of("Logon", "Logoff"));
  private static final EventClass HTTP =
      new EventClass(
          4002,
          "HTTP Activity",
          "Network Activity",
          List.of("Connect", "Delete", "Get", "Head", "Options", "Post", "Put", "Trace", "Patch"));
  private static final EventClass API =
      new EventClass(
          6003,
          "API Activity",
          "Application Activity",
          List.of("Create", "Read", "Update", "Delete"));

  /** An activity's id is its place in the list, from 1. */
  private record EventClass(int uid, String name, String category, List<String> activities) {
    Document event(int activity, String nameIfOther) {
      return new Document()
          .put("class_uid", uid)
          .put("class_name", name)
          .put("category_uid", uid / 1000)
          .put("category_name", category)
          .put("activity_id", activity)
          .put("activity_name", activity == OTHER ? nameIfOther : activities.get(activity - 1))
          .put("type_uid", uid * 100 + activity);
    }
  }

  private Ocsf() {}

  /** One JSON object in UTF-8, with no line end. It still serves as an anchor. */
  public static byte[] of(TrailRecord record) {
    RecordFields fields = new RecordFields(record);
    Long micros = fields.number("duration_us");
    String method = fields.text("http.method");
    Document event =
        switch (fields.kind()) {
          case LOGIN -> authentication(fields, 1);
          case LOGOUT -> authentication(fields, 2);
          case REQUEST -> httpActivity(fields);
          case CALL -> apiActivity(fields, record.action());
        };
    event
        .put("severity_id", INFORMATIONAL)
        .put("time", record.time().toEpochMilli())
        .put("duration", micros == null ? null : micros / 1000)
        .put("status_id", status(record.outcome()))
        .put("status_code", fields.text("error.kind"))
        .put("status_detail", fields.text("error.message"))
        .put("metadata.version", VERSION)
        .put("metadata.product.name", "Auditknot")
        .put("metadata.product.vendor_name", "Auditknot")
        .put("metadata.uid", fields.text("event_id"))
        .put("metadata.event_code", record.action())
        .put("metadata.tenant_uid", fields.text("tenant"))
        .put("metadata.correlation_uid", fields.text("correlation_id"))
        .put("http_request.http_method", methodId(method) == OTHER ? null : method)
        .put("http_response.code", fields.number("http.status"));
    addParties(fields, event);
    Document unmapped = fields.own();
    // A certificate needs its issuer and serial number, and a span its times, which no record has.
    for (String field : List.of("trace_id", "span_id", "client_cert_subject")) {
      unmapped.put(field, fields.text(field));
    }
    return event.put("raw_data", record.toString()).put("unmapped", unmapped.members()).bytes();
  }

  private static Document authentication(RecordFields fields, int activity) {
    return AUTHENTICATION
        .event(activity, "")
        .put("user.uid", fields.text("actor.id"))
        .put("user.name", Objects.requireNonNullElse(fields.userName(), "unknown"))
        .put("service.name", fields.text("service"));
  }

  private static Document httpActivity(RecordFields fields) {
    String method = fields.text("http.method");
    String trace = fields.text("trace_id");
    return HTTP.event(methodId(method), Objects.requireNonNullElse(method, "unknown"))
        // This class has an actor only through the host profile.
        .put("metadata.profiles", trace == null ? List.of("host") : List.of("host", "trace"))
        .put("trace.uid", trace)
        .put("dst_endpoint.svc_name", fields.text("service"));
  }

  private static Document apiActivity(RecordFields fields, String action) {
    String trace = fields.text("trace_id");
    Document event =
        API.event(activity(action), action)
            .put("metadata.profiles", trace == null ? null : List.of("trace"))
            .put("trace.uid", trace)
            .put("api.operation", action)
            .put("api.service.name", fields.text("service"));
    String type = fields.text("resource.type");
    String id = fields.text("resource.id");
    if (type != null || id != null) {
      Document resource = new Document().put("type", type).put("uid", id);
      event.put("resources", List.of(resource.put("name", id == null ? type : null).members()));
    }
    return event;
  }

  /** The schema wants each of these objects to have a name, or else an id. */
  private static void addParties(RecordFields fields, Document event) {
    String actor = fields.text("actor.id");
    String label = fields.text("actor.label");
    String kind = Objects.requireNonNullElse(fields.text("actor.type"), "unknown");
    event.put("actor.user.uid", actor);
    event.put("actor.user.name", actor == null && label == null ? kind : label);
    String ip = fields.ip();
    String address = Objects.requireNonNullElse(fields.text("remote_addr"), "unknown");
    event.put("src_endpoint.ip", ip).put("src_endpoint.name", ip == null ? address : null);
  }

  private static int methodId(@Nullable String method) {
    for (int i = 0; i < HTTP.activities().size(); i++) {
      if (HTTP.activities().get(i).toUpperCase(Locale.ROOT).equals(method)) {
        return i + 1;
      }
    }
    return OTHER;
  }

  /** By the first word of the verb, in an action such as {@code account.get_balance}. */
  private static int activity(String action) {
    String verb = action.substring(action.lastIndexOf('.') + 1);
    return switch (verb.split("_", 2)[0]) {
      case "create", "add", "insert" -> 1;
      case "read", "get", "list", "find", "view", "search" -> 2;
      case "update", "set", "change", "edit" -> 3;
      case "delete", "remove" -> 4;
      default -> action.equals("sql.merge") ? 3 : action.equals("sql.truncate") ? 4 : OTHER;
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
