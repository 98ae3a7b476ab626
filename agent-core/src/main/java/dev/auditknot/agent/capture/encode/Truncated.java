package dev.auditknot.agent.capture.encode;

import dev.auditknot.agent.capture.value.Cut;
import dev.auditknot.trail.format.JsonBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the field {@code truncated}, which names each field that was cut. */
final class Truncated {
  private Truncated() {}

  static void write(CallEvent event, JsonBuffer out) {
    int start = out.length();
    Template template = event.template();
    for (String field : template.cutFields) {
      name(out, start, field);
    }
    nameIfCut(out, start, "actor.type", event.actorType());
    nameIfCut(out, start, "actor.id", event.actorId());
    Actor proven = event.provenActor();
    nameIfCut(out, start, "actor.scopes", proven == null ? null : proven.scopes());
    nameIfCut(out, start, "tenant", event.tenant());
    nameIfCut(out, start, "resource.id", event.resourceId());
    details(event, out, start);
    nameIfCut(out, start, "error.kind", event.ending().kind());
    nameIfCut(out, start, "error.type", event.ending().type());
    nameIfCut(out, start, "error.message", event.ending().message());
    Request request = event.context().request();
    if (request != null) {
      nameIfCut(out, start, "http.method", request.method());
      nameIfCut(out, start, "http.route", request.route());
      nameIfCut(out, start, "client_cert_subject", request.certificateSubject());
    }
    nameIfCut(out, start, "correlation_id", event.context().correlationId());
    if (out.length() > start) {
      out.ascii(']');
    }
  }

  private static void details(CallEvent event, JsonBuffer out, int start) {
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

  private static void nameIfCut(
      JsonBuffer out, int start, String field, @Nullable Object snapshot) {
    if (snapshot instanceof Cut) {
      name(out, start, field);
    }
  }

  private static void name(JsonBuffer out, int start, String field) {
    out.ascii(out.length() == start ? ",\"truncated\":[" : ",").string(field);
  }
}
