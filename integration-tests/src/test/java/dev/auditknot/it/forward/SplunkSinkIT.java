package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;

class SplunkSinkIT extends SinkContract {
  static final String SUCCESS = "{\"text\":\"Success\",\"code\":0}";

  @Override
  protected Receiver receiver(Path dir) throws IOException {
    return new MockReceiver(
        dir,
        "splunk",
        SUCCESS,
        request -> {
          MockReceiver.assertHead(
              request, "/services/collector/event", "application/json", "Splunk");
          return request.lines().stream().map(Trails::parse).map(SplunkSinkIT::event).toList();
        });
  }

  private static JsonNode event(JsonNode envelope) {
    assertThat(envelope.fieldNames())
        .toIterable()
        .isSubsetOf("time", "host", "source", "sourcetype", "index", "event", "fields");
    JsonNode event = envelope.get("event");
    assertThat(Math.round(envelope.get("time").doubleValue() * 1000))
        .isEqualTo(Instant.parse(event.get("ts").asText()).toEpochMilli());
    return event;
  }
}
