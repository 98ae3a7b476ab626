package dev.auditknot.agent.forward.receiver;

import dev.auditknot.agent.forward.setup.Settings;
import dev.auditknot.sink.Sink;
import dev.auditknot.sink.SinkException;
import dev.auditknot.sink.SinkRecord;
import dev.auditknot.trail.format.JsonBuffer;
import java.io.IOException;
import java.util.List;

/** Posts the records one a line to any HTTP endpoint. */
final class NdjsonSink implements Sink {
  static final String CONTENT_TYPE = "application/x-ndjson";

  private final Http http;

  NdjsonSink(Settings settings) {
    http = new Http(settings, "Bearer");
  }

  @Override
  public void send(List<SinkRecord> batch) throws IOException, InterruptedException {
    JsonBuffer body = Outgoing.bufferFor(batch, 1);
    for (SinkRecord record : batch) {
      body.raw(record.bytes()).ascii('\n');
    }
    Answer answer = http.post(http.address.uri(), CONTENT_TYPE, body, batch);
    int status = answer.status;
    if (!answer.isSuccess()) {
      throw answer.failure(Answer.isBusy(status), status == 400 || status == 422);
    }
    if (answer.isWebPage()) {
      throw answer.as(SinkException.Kind.MISCONFIGURED);
    }
  }
}
