package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Path;

class HttpSinkIT extends SinkContract {
  @Override
  protected Receiver receiver(Path dir) throws IOException {
    return new MockReceiver(
        dir,
        "http",
        "",
        request -> {
          MockReceiver.assertHead(request, "/", "application/x-ndjson", "Bearer");
          assertThat(request.body()).endsWith("\n");
          return request.lines().stream().map(Trails::parse).toList();
        });
  }
}
