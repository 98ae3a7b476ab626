package dev.auditknot.agent.capture.encode;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.auditknot.agent.capture.value.Cut;
import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.JsonBuffer;
import org.jspecify.annotations.Nullable;

/** Writes an event's fields in the format's order. Runs on the writer's thread. */
final class Fields {
  private static final byte[] ACTOR = syntax("\",\"actor\":{\"type\":");
  private static final byte[] USER_ID = syntax("\",\"actor\":{\"type\":\"user\",\"id\":");
  private static final byte[] ID = syntax(",\"id\":");
  private static final byte[] AUTH = syntax(",\"auth\":");
  private static final byte[] SESSION = syntax(",\"session\":");
  private static final byte[] SCOPES = syntax(",\"scopes\":");
  private static final byte[] TENANT = syntax(",\"tenant\":");
  private static final byte[] RESOURCE_ID = syntax(",\"resource\":{\"id\":");
  private static final byte[] DETAIL = syntax(",\"detail\":{");
  private static final byte[] ERROR = syntax(",\"error\":{\"kind\":");
  private static final byte[] TYPE = syntax(",\"type\":");
  private static final byte[] MESSAGE = syntax(",\"message\":");
  private static final byte[] RETRYABLE = syntax(",\"retryable\":");
  private static final byte[] DURATION = syntax(",\"duration_us\":");
  private static final byte[] PENDING_SEQ = syntax(",\"pending_seq\":");
  private static final byte[] TRANSACTION = syntax(",\"transaction\":");
  private static final byte[] HTTP = syntax(",\"http\":{\"method\":");
  private static final byte[] ROUTE = syntax(",\"route\":");
  private static final byte[] STATUS = syntax(",\"status\":");
  private static final byte[] REMOTE_ADDR = syntax(",\"remote_addr\":");
  private static final byte[] CERT_SUBJECT = syntax(",\"client_cert_subject\":");
  private static final byte[] CORRELATION_ID = syntax(",\"correlation_id\":");
  private static final byte[] TRACE_ID = syntax(",\"trace_id\":");
  private static final byte[] SPAN_ID = syntax(",\"span_id\":");

  private Fields() {}

  /** False if the fields are too long for a line; the buffer then holds some part of them. */
  static boolean write(CallEvent event, JsonBuffer out) {
    int limit = out.length() + Format.MAX_BODY_BYTES;
    Template template = event.template();
    out.raw(template.upToOutcome).ascii(event.ending().outcome());
    actor(out, event);
    text(out, TENANT, event.tenant());
    resource(out, template.resourceType, event.resourceId());
    details(event, out, limit);
    error(out, event.ending());
    if (event.durationMicros() >= 0) {
      out.raw(DURATION).number(event.durationMicros());
    }
    if (template.source != null) {
      out.raw(template.source);
    }
    if (event.pendingSeq() > 0) {
      out.raw(PENDING_SEQ).number(event.pendingSeq());
    }
    if (event.ending().transaction() != null) {
      text(out, TRANSACTION, event.ending().transaction().word);
    }
    origin(out, event.context());
    Truncated.write(event, out);
    return out.length() <= limit;
  }

  private static void actor(JsonBuffer out, CallEvent event) {
    Actor proven = event.provenActor();
    Request request = event.context().request();
    if (event.actorType().equals("user") && event.actorId() instanceof String id) {
      out.raw(USER_ID).string(id);
    } else {
      text(out, ACTOR, event.actorType());
      text(out, ID, event.actorId());
    }
    text(out, AUTH, proven == null ? null : proven.auth());
    text(out, SESSION, request == null ? null : request.session());
    if (proven != null && proven.scopes() != null) {
      value(out.raw(SCOPES), proven.scopes());
    }
    out.ascii('}');
  }

  private static void origin(JsonBuffer out, Context context) {
    Request request = context.request();
    if (request != null) {
      text(out, HTTP, request.method());
      text(out, ROUTE, request.route());
      if (request.status() > 0) {
        out.raw(STATUS).number(request.status());
      }
      text(out.ascii('}'), REMOTE_ADDR, request.remoteAddress());
      text(out, CERT_SUBJECT, request.certificateSubject());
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
