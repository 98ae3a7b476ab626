package dev.auditknot.trail.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.trail.query.FieldChange;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.read.JsonValue;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A record's fields, each in one type only, so that an index never meets two for one name. */
final class RecordFields {
  private static final Pattern COUNT = Pattern.compile("\\d{1,15}");
  private static final Pattern IP_V4 =
      Pattern.compile("((25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)(\\.(?!$)|$)){4}");
  private static final Pattern IP_V6 = Pattern.compile("[0-9a-fA-F]*:[0-9a-fA-F:.]{1,44}");

  private static final List<String> OWN_TEXTS =
      List.of(
          "outcome",
          "actor.type",
          "actor.auth",
          "actor.session",
          "actor.impersonator.type",
          "actor.impersonator.id",
          "answered_by",
          "resource.type",
          "resource.id",
          "source",
          "transaction",
          "http.route",
          "rpc.method",
          "rpc.status",
          "stomp.method",
          "stomp.route",
          "correlation_id",
          "erased.at",
          "erased.reason");

  private final TrailRecord record;
  private final byte[] line;
  private final Map<String, Integer> fields;

  RecordFields(TrailRecord record) {
    this.record = record;
    line = record.bytes();
    fields = JsonValue.members(line, 0);
  }

  /** A number keeps all its digits. */
  @Nullable String text(String field) {
    Integer at = find(field);
    return at == null ? null : JsonValue.text(line, at);
  }

  @Nullable Long number(String field) {
    String text = text(field);
    return text != null && COUNT.matcher(text).matches() ? Long.valueOf(text) : null;
  }

  Kind kind() {
    return switch (record.action()) {
      case "auth.login" -> Kind.LOGIN;
      case "auth.logout" -> Kind.LOGOUT;
      // An application may use this action too, with no request.
      case "http.request" -> number("http.status") == null ? Kind.CALL : Kind.REQUEST;
      default -> Kind.CALL;
    };
  }

  /** The actor's label or id; for a refused login, which is anonymous, the name that was tried. */
  @Nullable String userName() {
    String label = text("actor.label");
    String name = label == null ? text("actor.id") : label;
    boolean tried = name == null && kind() == Kind.LOGIN && "user".equals(text("resource.type"));
    return tried ? text("resource.id") : name;
  }

  /** The remote address, if a field of the type IP would take it. No name is looked up. */
  @Nullable String ip() {
    String address = text("remote_addr");
    if (address == null || IP_V4.matcher(address).matches()) {
      return address;
    }
    try {
      return IP_V6.matcher(address).matches()
          ? InetAddress.getByName("[" + address + "]").getHostAddress()
          : null;
    } catch (UnknownHostException e) {
      return null;
    }
  }

  /** The anchor, and what neither schema has a place for. */
  Document own() {
    Document own = new Document().put("stream", record.stream()).put("seq", record.seq());
    own.put("prev_hash", text("prev_hash"));
    OWN_TEXTS.forEach(field -> own.put(field, text(field)));
    for (String field : List.of("actor.scopes", "truncated")) {
      Integer at = find(field);
      own.put(field, at == null ? null : JsonValue.elements(line, at));
    }
    own.put("pending_seq", number("pending_seq")).put("detail", detail());
    List<FieldChange> changes = find("changes") == null ? List.of() : record.changes();
    return changes.isEmpty()
        ? own
        : own.put("changed", changes.stream().map(FieldChange::field).toList())
            .put("changes", pairs(changes));
  }

  private static List<String> pairs(List<FieldChange> changes) {
    List<String> pairs = new ArrayList<>();
    for (FieldChange change : changes) {
      change
          .sides()
          .forEach(
              (side, json) -> {
                if (!json.equals("[]") || side.equals("old") || side.equals("new")) {
                  addPairs(change.field() + "." + side, json.getBytes(UTF_8), 0, pairs);
                }
              });
    }
    return pairs;
  }

  private static void addPairs(String name, byte[] json, int at, List<String> pairs) {
    List<String> elements = JsonValue.elements(json, at);
    (elements.isEmpty() ? List.of(JsonValue.text(json, at)) : elements)
        .forEach(value -> pairs.add(name + "=" + value));
  }

  /** Names as values: neither a detail's type nor a dot in its name can upset a mapping. */
  private @Nullable List<String> detail() {
    Integer detail = find("detail");
    if (detail == null) {
      return null;
    }
    List<String> pairs = new ArrayList<>();
    JsonValue.members(line, detail).forEach((name, at) -> addPairs(name, line, at, pairs));
    return pairs;
  }

  private @Nullable Integer find(String field) {
    String[] names = field.split("\\.", 0);
    Integer at = fields.get(names[0]);
    for (int i = 1; i < names.length && at != null; i++) {
      at = JsonValue.members(line, at).get(names[i]);
    }
    return at;
  }
}
