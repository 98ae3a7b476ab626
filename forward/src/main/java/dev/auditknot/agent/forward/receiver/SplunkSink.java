package dev.auditknot.agent.forward.receiver;

import dev.auditknot.agent.forward.setup.Settings;
import dev.auditknot.sink.Sink;
import dev.auditknot.sink.SinkRecord;
import dev.auditknot.trail.format.JsonBuffer;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Set;

/** Splunk's HTTP Event Collector. The envelope has documented keys only, as others lose events. */
final class SplunkSink implements Sink {
  private static final String COLLECTOR = "/services/collector";

  /** Success, and the two warnings that a queue is nearly full, which come with taken events. */
  private static final Set<String> TAKEN = Set.of("0", "24", "25");

  /** The collector's codes that blame an event. Any other 400, like a wrong index, blames us. */
  private static final Set<String> BAD_EVENT = Set.of("6", "12", "13", "15");

  private final Http http;
  private final URI uri;
  private final JsonBuffer envelope = new JsonBuffer(64).ascii("{\"source\":\"auditknot\",");

  SplunkSink(Settings settings) {
    http = new Http(settings, "Splunk");
    settings.require("token");
    String path = http.address.path();
    uri = http.address.with(path.contains(COLLECTOR) ? path : path + COLLECTOR + "/event", "");
    settings.get("index").ifPresent(index -> envelope.ascii("\"index\":").string(index).ascii(','));
  }

  @Override
  public void send(List<SinkRecord> batch) throws IOException, InterruptedException {
    byte[] opening = envelope.toByteArray();
    JsonBuffer body = Outgoing.bufferFor(batch, opening.length + 40);
    for (SinkRecord record : batch) {
      long millis = Math.max(0, Outgoing.stored(record).millis());
      body.raw(opening)
          .ascii("\"time\":")
          .number(millis / 1000)
          .ascii('.')
          .digits(millis % 1000, 3);
      body.ascii(",\"event\":").raw(record.bytes()).ascii("}\n");
    }
    Answer answer = http.post(uri, "application/json", body, batch);
    String code = Json.scalars(answer.body()).getOrDefault("code", "");
    // A 200 without the collector's own word for success comes from something else.
    if (!answer.isSuccess() || !TAKEN.contains(code)) {
      throw answer.failure(
          Answer.isBusy(answer.status) || answer.status == 409,
          answer.status == 400 && BAD_EVENT.contains(code));
    }
  }
}
