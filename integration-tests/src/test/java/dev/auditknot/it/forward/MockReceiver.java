package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;

/** A mock of one HTTP protocol. A request that its reader objects to is not taken. */
final class MockReceiver implements Receiver {
  interface Reader {
    List<JsonNode> records(HttpMock.Request request) throws Exception;
  }

  private final HttpMock mock = new HttpMock();
  private final Queue<JsonNode> records = new ConcurrentLinkedQueue<>();
  private final String type;
  private final Path token;

  MockReceiver(Path dir, String type, String success, Reader reader) throws IOException {
    this.type = type;
    token = Files.writeString(dir.resolve("token"), "\ufeffthe-token\r\n");
    mock.on(
        "/",
        request -> {
          records.addAll(reader.records(request));
          return new HttpMock.Reply(200, success);
        });
  }

  static Set<Long> seqs(Collection<JsonNode> records, String stream) {
    return records.stream()
        .filter(record -> record.get("stream").asText().equals(stream))
        .map(record -> record.get("seq").asLong())
        .collect(Collectors.toSet());
  }

  static void assertHead(HttpMock.Request request, String path, String contentType, String scheme) {
    assertThat(request.uri()).hasPath(path);
    assertThat(request.headers().getFirst("Content-Type")).isEqualTo(contentType);
    assertThat(request.headers().getFirst("Authorization")).isEqualTo(scheme + " the-token");
  }

  @Override
  public int port() {
    return mock.port();
  }

  @Override
  public List<String> options(int port) {
    return App.forwarder("it", type, "http://127.0.0.1:" + port + "/", "token-file=" + token);
  }

  @Override
  public Set<Long> received(String stream) {
    return seqs(records, stream);
  }

  @Override
  public void close() {
    mock.close();
  }
}
