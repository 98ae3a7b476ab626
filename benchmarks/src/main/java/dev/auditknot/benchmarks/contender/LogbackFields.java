package dev.auditknot.benchmarks.contender;

import ch.qos.logback.classic.spi.ILoggingEvent;
import net.logstash.logback.composite.AbstractJsonProvider;
import tools.jackson.core.JsonGenerator;

/** Writes straight to the generator, which spares Logback reflection and wrapped arguments. */
public final class LogbackFields extends AbstractJsonProvider<ILoggingEvent> {
  @Override
  public void writeTo(JsonGenerator json, ILoggingEvent event) {
    Object[] arguments = event.getArgumentArray();
    json.writeStringProperty("service", "bank");
    json.writeStringProperty("action", event.getMessage());
    json.writeStringProperty("outcome", "success");
    writeTyped(json, "actor", "user", (String) arguments[0]);
    writeTyped(json, "resource", "account", (String) arguments[1]);
    json.writeObjectPropertyStart("detail");
    json.writeNumberProperty("amount", (Long) arguments[2]);
    json.writeEndObject();
    json.writeNumberProperty("duration_us", (Long) arguments[3]);
    json.writeStringProperty("source", "com.example.ledger.Ledger#transfer");
  }

  private static void writeTyped(JsonGenerator json, String field, String type, String id) {
    json.writeObjectPropertyStart(field);
    json.writeStringProperty("type", type);
    json.writeStringProperty("id", id);
    json.writeEndObject();
  }
}
