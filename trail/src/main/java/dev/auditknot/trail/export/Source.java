package dev.auditknot.trail.export;

import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.query.TrailRecord;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A record's fields, each in one type only, so that an index never meets two for one name. */
final class Source {
  private static final Pattern IP_V4 =
      Pattern.compile("((25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)(\\.(?!$)|$)){4}");
  private static final Pattern IP_V6 = Pattern.compile("[0-9a-fA-F]*:[0-9a-fA-F:.]{1,44}");

  private static final List<String> OWN_TEXTS =
      List.of(
          "outcome",
          "actor.type",
          "actor.auth",
          "actor.session",
          "resource.type",
          "resource.id",
          "source",
          "transaction",
          "http.route",
          "correlation_id");

  private final TrailRecord record;
  private final Map<String, Object> fields;

  Source(TrailRecord record) {
    this.record = record;
    fields = record.fields();
  }

  @Nullable String text(String field) {
    Object value = value(field);
    return value == null ? null : asText(value);
  }

  @Nullable Long number(String field) {
    return value(field) instanceof Long number ? number : null;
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
  Map<String, Object> own() {
    Document own = new Document().put("stream", record.stream()).put("seq", record.seq());
    own.put("prev_hash", text("prev_hash"));
    OWN_TEXTS.forEach(field -> own.put(field, text(field)));
    for (String field : List.of("actor.scopes", "truncated")) {
      if (value(field) instanceof List<?> list) {
        own.put(field, list.stream().map(Source::asText).toList());
      }
    }
    return own.put("pending_seq", number("pending_seq")).put("detail", detail()).members();
  }

  /** Names as values: neither a detail's type nor a dot in its name can upset a mapping. */
  private @Nullable List<String> detail() {
    if (!(fields.get("detail") instanceof Map<?, ?> detail)) {
      return null;
    }
    List<String> pairs = new ArrayList<>();
    detail.forEach(
        (name, value) -> {
          if (value instanceof List<?> list && !list.isEmpty()) {
            list.forEach(element -> pairs.add(name + "=" + asText(element)));
          } else {
            pairs.add(name + "=" + asText(value));
          }
        });
    return pairs;
  }

  private @Nullable Object value(String field) {
    int dot = field.indexOf('.');
    if (dot < 0) {
      return fields.get(field);
    }
    return fields.get(field.substring(0, dot)) instanceof Map<?, ?> parent
        ? parent.get(field.substring(dot + 1))
        : null;
  }

  private static String asText(@Nullable Object value) {
    return value instanceof String text ? text : new JsonBuffer(32).value(value).toString();
  }
}
