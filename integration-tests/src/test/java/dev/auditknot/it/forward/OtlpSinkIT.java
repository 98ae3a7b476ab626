package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.util.JsonFormat;
import dev.auditknot.it.support.Trails;
import io.opentelemetry.proto.collector.logs.v1.ExportLogsServiceRequest;
import io.opentelemetry.proto.logs.v1.LogRecord;
import io.opentelemetry.proto.logs.v1.ResourceLogs;
import io.opentelemetry.proto.logs.v1.SeverityNumber;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;

class OtlpSinkIT extends SinkContract {
  @Override
  protected Receiver receiver(Path dir) throws IOException {
    return new MockReceiver(
        dir,
        "otlp",
        "{}",
        request -> {
          MockReceiver.assertHead(request, "/v1/logs", "application/json", "Bearer");
          ExportLogsServiceRequest.Builder export = ExportLogsServiceRequest.newBuilder();
          // It refuses a key that the protocol does not have.
          JsonFormat.parser().merge(request.body(), export);
          ResourceLogs logs = export.getResourceLogs(0);
          assertThat(logs.getResource().getAttributes(0).getValue().getStringValue())
              .isEqualTo("shop");
          return logs.getScopeLogs(0).getLogRecordsList().stream().map(OtlpSinkIT::record).toList();
        });
  }

  private static JsonNode record(LogRecord log) {
    JsonNode record = Trails.parse(log.getBody().getStringValue());
    assertThat(Instant.ofEpochSecond(0, log.getTimeUnixNano()))
        .isEqualTo(record.get("ts").asText());
    assertThat(Instant.ofEpochSecond(0, log.getObservedTimeUnixNano()))
        .isBetween(Instant.ofEpochSecond(0, log.getTimeUnixNano()), Instant.now());
    assertThat(log.getEventName()).isEqualTo(Trails.action(record));
    assertThat(log.getAttributes(2).getValue().getIntValue()).isEqualTo(record.get("seq").asLong());
    assertThat(log.getSeverityNumber() == SeverityNumber.SEVERITY_NUMBER_WARN)
        .isEqualTo(record.get("outcome").asText().equals("denied"));
    return record;
  }
}
