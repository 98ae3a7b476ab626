package dev.auditknot.agent.event;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.context.Origin;
import dev.auditknot.agent.value.Cut;
import dev.auditknot.agent.value.Snapshots;
import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.JsonBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes an event's fields in the format's order. Runs on the writer's thread. */
final class EventJson {
  private static final byte[] ACTOR = syntax("\",\"actor\":{\"type\":");
  private static final byte[] USER_ID = syntax("\",\"actor\":{\"type\":\"user\",\"id\":");
  private static final byte[] ID = syntax(",\"id\":");
  private static final byte[] AUTH = syntax(",\"auth\":");
  private static final byte[] SESSION = syntax(",\"session\":");
  private static final byte[] SCOPES = syntax(",\"scopes\":");
  private static final byte[] IMPERSONATOR = syntax(",\"impersonator\":{\"type\":");
  private static final byte[] ANSWERED_BY_PROXY = syntax(",\"answered_by\":\"proxy\"");
  private static final byte[] TENANT = syntax(",\"tenant\":");
  private static final byte[] RESOURCE_ID = syntax(",\"resource\":{\"id\":");
  private static final byte[] DETAIL = syntax(",\"detail\":{");
  private static final byte[] CHANGES = syntax(",\"changes\":[");
  private static final byte[] FIELD = syntax("{\"field\":");
  private static final byte[] OLD = syntax(",\"old\":");
  private static final byte[] NEW = syntax(",\"new\":");
  private static final byte[] ADDED = syntax(",\"added\":");
  private static final byte[] REMOVED = syntax(",\"removed\":");
  private static final byte[] REDACTED = syntax(",\"redacted\":true");
  private static final byte[] ERROR = syntax(",\"error\":{\"kind\":");
  private static final byte[] TYPE = syntax(",\"type\":");
  private static final byte[] MESSAGE = syntax(",\"message\":");
  private static final byte[] RETRYABLE = syntax(",\"retryable\":");
  private static final byte[] DURATION = syntax(",\"duration_us\":");
  private static final byte[] PENDING_SEQ = syntax(",\"pending_seq\":");
  private static final byte[] TRANSACTION = syntax(",\"transaction\":");
  private static final byte[] METHOD = syntax("\":{\"method\":");
  private static final byte[] ROUTE = syntax(",\"route\":");
  private static final byte[] STATUS = syntax(",\"status\":");
  private static final byte[] REMOTE_ADDR = syntax(",\"remote_addr\":");
  private static final byte[] CERT_SUBJECT = syntax(",\"client_cert_subject\":");
  private static final byte[] CORRELATION_ID = syntax(",\"correlation_id\":");
  private static final byte[] TRACE_ID = syntax(",\"trace_id\":");
  private static final byte[] SPAN_ID = syntax(",\"span_id\":");

  private EventJson() {}

  /** False if the fields are too long for a line; the buffer then holds some part of them. */
  static boolean write(CallEvent event, JsonBuffer out) {
    int limit = out.length() + Format.MAX_BODY_BYTES;
    Template template = event.template();
    out.raw(template.upToOutcome).ascii(event.ending().outcome());
    actor(out, event);
    text(out, TENANT, event.tenant());
    resource(out, template.resourceType, event.resourceId());
    details(event, out, limit);
    changes(event.added().changes(), out, limit);
    error(out, event.ending());
    if (event.durationMicros() >= 0) {
      out.raw(DURATION).number(event.durationMicros());
    }
    if (template.source != null) {
      out.raw(template.source);
    }
    if (template.ofProxy && !event.ending().isPending()) {
      out.raw(ANSWERED_BY_PROXY);
    }
    if (event.pendingSeq() > 0) {
      out.raw(PENDING_SEQ).number(event.pendingSeq());
    }
    if (event.ending().transaction() != null) {
      text(out, TRANSACTION, event.ending().transaction().word);
    }
    origin(out, event.context());
    truncated(event, out);
    return out.length() <= limit;
  }

  private static void actor(JsonBuffer out, CallEvent event) {
    Actor proven = event.provenActor();
    Origin origin = event.context().origin();
    if (event.actorType().equals("user") && event.actorId() instanceof String id) {
      out.raw(USER_ID).string(id);
    } else {
      text(out, ACTOR, event.actorType());
      text(out, ID, event.actorId());
    }
    text(out, AUTH, proven == null ? null : proven.auth());
    text(out, SESSION, origin == null ? null : origin.session());
    if (proven != null && proven.scopes() != null) {
      value(out.raw(SCOPES), proven.scopes());
    }
    Actor impersonator = event.impersonator();
    if (impersonator != null) {
      text(text(out, IMPERSONATOR, impersonator.type()), ID, impersonator.id()).ascii('}');
    }
    out.ascii('}');
  }

  private static void origin(JsonBuffer out, Context context) {
    Origin origin = context.origin();
    if (origin != null) {
      text(out.ascii(",\"").ascii(origin.protocol()), METHOD, origin.method());
      text(out, ROUTE, origin.route());
      if (origin.status() != null) {
        out.raw(STATUS).value(origin.status());
      }
      text(out.ascii('}'), REMOTE_ADDR, origin.remoteAddress());
      text(out, CERT_SUBJECT, origin.certificateSubject());
    }
    text(out, CORRELATION_ID, context.correlationId());
    if (context.trace() != null) {
      text(out, TRACE_ID, context.trace().traceId());
      text(out, SPAN_ID, context.trace().spanId());
    }
  }

  private static void resource(JsonBuffer out, byte @Nullable [] type, @Nullable Object id) {
    if (type != null) {
      text(out.raw(type), ID, id).ascii('}');
    } else if (id != null) {
      text(out, RESOURCE_ID, id).ascii('}');
    }
  }

  /** Gives up once past the limit, so that huge details never make the buffer grow far. */
  private static void details(CallEvent event, JsonBuffer out, int limit) {
    int start = out.length();
    int first = out.raw(DETAIL).length();
    byte[][] keys = event.template().detailKeys;
    for (int i = 0; i < keys.length && out.length() <= limit; i++) {
      if (event.hasDetail(i)) {
        value(out.commaAfter(first).raw(keys[i]), event.values()[i]);
      }
    }
    Details added = event.added();
    for (int i = 0; i < added.names().length && out.length() <= limit; i++) {
      value(out.commaAfter(first).string(added.names()[i]).ascii(':'), added.values()[i]);
    }
    if (out.length() == first) {
      out.truncate(start);
    } else {
      out.ascii('}');
    }
  }

  private static void changes(Changes changes, JsonBuffer out, int limit) {
    if (changes.list.isEmpty()) {
      return;
    }
    int first = out.raw(CHANGES).length();
    for (int i = 0; i < changes.list.size() && out.length() <= limit; i++) {
      Change change = changes.list.get(i);
      out.commaAfter(first).raw(FIELD).string(change.field());
      if (change.form() == Change.Form.REDACTED) {
        out.raw(REDACTED);
      } else if (change.form() == Change.Form.ELEMENTS) {
        side(out, ADDED, change.after());
        side(out, REMOVED, change.before());
      } else {
        side(out, OLD, change.before());
        side(out, NEW, change.after());
      }
      out.ascii('}');
    }
    out.ascii(']');
  }

  private static void side(JsonBuffer out, byte[] key, @Nullable Object snapshot) {
    if (snapshot != Snapshots.ABSENT) {
      value(out.raw(key), snapshot);
    }
  }

  private static void error(JsonBuffer out, Ending ending) {
    if (ending.kind() != null) {
      text(out, ERROR, ending.kind());
      text(out, TYPE, ending.type());
      text(out, MESSAGE, ending.message());
      if (ending.retryable() != null) {
        out.raw(RETRYABLE).value(ending.retryable());
      }
      out.ascii('}');
    }
  }

  /** Names each field that was cut. */
  private static void truncated(CallEvent event, JsonBuffer out) {
    int start = out.length();
    Template template = event.template();
    for (String field : template.cutFields) {
      name(out, start, field);
    }
    nameIfCut(out, start, "actor.type", event.actorType());
    nameIfCut(out, start, "actor.id", event.actorId());
    Actor proven = event.provenActor();
    nameIfCut(out, start, "actor.scopes", proven == null ? null : proven.scopes());
    Actor impersonator = event.impersonator();
    if (impersonator != null) {
      nameIfCut(out, start, "actor.impersonator.type", impersonator.type());
      nameIfCut(out, start, "actor.impersonator.id", impersonator.id());
    }
    nameIfCut(out, start, "tenant", event.tenant());
    nameIfCut(out, start, "resource.id", event.resourceId());
    truncatedDetails(event, out, start);
    truncatedChanges(event.added().changes(), out, start);
    nameIfCut(out, start, "error.kind", event.ending().kind());
    nameIfCut(out, start, "error.type", event.ending().type());
    nameIfCut(out, start, "error.message", event.ending().message());
    Origin origin = event.context().origin();
    if (origin != null) {
      if (origin.method() instanceof Cut) {
        name(out, start, origin.protocol() + ".method");
      }
      if (origin.route() instanceof Cut) {
        name(out, start, origin.protocol() + ".route");
      }
      nameIfCut(out, start, "client_cert_subject", origin.certificateSubject());
    }
    nameIfCut(out, start, "correlation_id", event.context().correlationId());
    if (out.length() > start) {
      out.ascii(']');
    }
  }

  private static void truncatedDetails(CallEvent event, JsonBuffer out, int start) {
    Details added = event.added();
    if (added.incomplete() && !List.of(event.template().cutFields).contains("detail")) {
      name(out, start, "detail");
    }
    String[] names = event.template().detailNames;
    for (int i = 0; i < names.length; i++) {
      if (event.values()[i] instanceof Cut && event.hasDetail(i)) {
        name(out, start, "detail." + names[i]);
      }
    }
    for (int i = 0; i < added.names().length; i++) {
      if (added.values()[i] instanceof Cut) {
        name(out, start, "detail." + added.names()[i]);
      }
    }
  }

  private static void truncatedChanges(Changes changes, JsonBuffer out, int start) {
    if (changes.incomplete) {
      name(out, start, "changes");
    }
    for (int i = 0; i < changes.list.size(); i++) {
      if (changes.list.get(i).isCut()) {
        name(out, start, "changes." + changes.list.get(i).field());
      }
    }
  }

  private static void nameIfCut(
      JsonBuffer out, int start, String field, @Nullable Object snapshot) {
    if (snapshot instanceof Cut) {
      name(out, start, field);
    }
  }

  private static void name(JsonBuffer out, int start, String field) {
    out.ascii(out.length() == start ? ",\"truncated\":[" : ",").string(field);
  }

  private static void value(JsonBuffer out, @Nullable Object snapshot) {
    Object value = Cut.unwrap(snapshot);
    if (value instanceof Object[] elements) {
      int first = out.ascii('[').length();
      for (Object element : elements) {
        out.commaAfter(first).value(element);
      }
      out.ascii(']');
    } else {
      out.value(value);
    }
  }

  /** Writes a field that is always a string, unless it has no value. */
  private static JsonBuffer text(JsonBuffer out, byte[] key, @Nullable Object snapshot) {
    // Short, so that it is inlined: most fields of most records have no value.
    return snapshot == null ? out : present(out.raw(key), Cut.unwrap(snapshot));
  }

  private static JsonBuffer present(JsonBuffer out, @Nullable Object value) {
    if (value instanceof Long || value instanceof Integer) {
      return out.ascii('"').number(((Number) value).longValue()).ascii('"');
    }
    return out.string(String.valueOf(value));
  }

  private static byte[] syntax(String json) {
    return json.getBytes(US_ASCII);
  }
}
