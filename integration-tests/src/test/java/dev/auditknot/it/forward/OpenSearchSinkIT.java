package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against one real node. */
@Slow
class OpenSearchSinkIT extends SinkContract {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static Running node;
  private static int port;

  @BeforeAll
  static void startNode(@TempDir Path home) throws IOException {
    Path built = Project.ROOT.resolve("integration-tests/opensearch-node/target");
    node =
        Jdk.JDK_17
            .java(home)
            .options("-Xmx512m")
            .classPath(
                built.resolve("node.jar"),
                Path.of(Files.readString(built.resolve("classpath.txt")).strip()))
            .arguments("dev.auditknot.opensearch.LoopbackNode")
            .start();
    port =
        Integer.parseInt(
            node.awaitOut(" is open").out().replaceFirst("(?s).*port (\\d+) is open.*", "$1"));
  }

  @AfterAll
  static void stopNode() {
    node.close();
  }

  @Override
  protected Receiver receiver(Path dir) {
    return new Receiver() {
      @Override
      public int port() {
        return port;
      }

      @Override
      public List<String> options(int target) {
        return App.forwarder("it", "elasticsearch", "http://127.0.0.1:" + target);
      }

      @Override
      public Set<Long> received(String stream) {
        List<JsonNode> documents = documents("auditknot");
        Set<Long> seqs = MockReceiver.seqs(documents, stream);
        assertThat(documents).as("no repeats").hasSameSizeAs(seqs);
        return seqs;
      }

      @Override
      public void close() {}
    };
  }

  @Test
  void eachFormatIsIndexedAndOnlyADocumentThatBreaksTheMappingIsSetAside(@TempDir Path dir)
      throws IOException {
    App.record(dir, 9);
    String constant =
        "{\"mappings\":{\"properties\":{\"outcome\":{\"type\":\"constant_keyword\",\"value\":\"success\"}}}}";
    assertThat(call("PUT", "/picky", constant).get("acknowledged").asBoolean()).isTrue();
    call("PUT", "/blocked", "{\"settings\":{\"index.blocks.write\":true}}");
    call("PUT", "/_index_template/flow", "{\"index_patterns\":[\"flow\"],\"data_stream\":{}}");
    List<String> options = new ArrayList<>();
    for (String index : List.of("ecs", "ocsf", "picky", "blocked", "flow")) {
      String format = index.matches("ecs|ocsf") ? index : "native";
      options.addAll(
          App.forwarder(
              index,
              "elasticsearch",
              "http://127.0.0.1:" + port,
              "index=" + index,
              "format=" + format));
    }

    Result result = App.forward(Jdk.current(), dir, options).assertStatus(2);

    int records = Trails.records(dir.resolve("audit")).size();
    assertThat(documents("ecs"))
        .hasSize(records)
        .allMatch(one -> one.at("/event/kind").asText().equals("event"));
    assertThat(documents("ocsf"))
        .hasSize(records)
        .allMatch(one -> one.get("class_uid").asInt() == 6003);
    assertThat(documents("flow"))
        .hasSize(records)
        .anyMatch(one -> one.path("detail").toString().contains("\"value=3\""));
    assertThat(documents("picky")).hasSize(records - 3);
    assertThat(result.err())
        .contains(
            "forward[picky] had 3 records rejected",
            "cluster_block_exception",
            "forward[blocked] ends with " + records)
        .hasLineCount(3);
  }

  @Test
  void anIndexThatStopsTakingAnythingHoldsEveryRecordUntilItIsMended(@TempDir Path dir) {
    call("PUT", "/first", "{\"aliases\":{\"aliased\":{}}}");
    List<String> options = new ArrayList<>(List.of("checkpoint.interval=1h"));
    List<String> indexes = List.of("aliased", "piped");
    for (String index : indexes) {
      options.addAll(
          App.forwarder(index, "elasticsearch", "http://127.0.0.1:" + port, "index=" + index));
    }
    try (App app = App.start(Jdk.current(), dir, options)) {
      app.emit(3).awaitSent();
      call("PUT", "/second", "{\"aliases\":{\"aliased\":{}}}");
      call("PUT", "/piped/_settings", "{\"index.default_pipeline\":\"absent\"}");

      // None of the agent's own records is among these.
      app.emit(5);
      App.eventually(
          () ->
              assertThat(app.running.err())
                  .contains(
                      "no write index is defined", "pipeline with id [absent] does not exist"));
      assertThat(app.count("lag")).isEqualTo(5);

      call("DELETE", "/second", "");
      call("PUT", "/piped/_settings", "{\"index.default_pipeline\":\"_none\"}");
      assertThat(app.exit().assertStatus(0).err()).doesNotContain("rejected");
    }
    for (String index : indexes) {
      assertThat(documents(index)).hasSameSizeAs(Trails.records(dir.resolve("audit")));
    }
  }

  private static List<JsonNode> documents(String index) {
    call("POST", "/" + index + "/_refresh", "");
    return call("POST", "/" + index + "/_search?size=10000", "{}").findValues("_source");
  }

  private static JsonNode call(String method, String path, String body) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .header("Content-Type", "application/json")
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build();
    return Trails.parse(
        HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join().body());
  }
}
