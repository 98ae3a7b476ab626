package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.forward.HttpMock.Reply;
import dev.auditknot.it.forward.HttpMock.Request;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One run of the forward command meets each kind of answer, under a forwarder named for it. */
class AnswersIT {
  private static final String POISON = "\"seq\":7,";
  private static final List<String> OPTIONS = new ArrayList<>();
  private static HttpMock mock;
  private static Path stream;
  private static List<String> lines;
  private static String err;

  @BeforeAll
  static void forwardOnce(@TempDir Path dir) throws IOException {
    App.record(dir, 40);
    stream = Trails.streams(dir.resolve("audit")).get(0);
    lines = Trails.lines(stream).toList();
    Files.writeString(dir.resolve("token"), "s3cret-token\n");
    mock = new HttpMock();
    plainHttp();
    protocols();
    err = App.forward(Jdk.current(), dir, OPTIONS).assertStatus(2).err();
  }

  private static void plainHttp() {
    add("small", "http", request -> new Reply(request.body().length() > 3000 ? 413 : 204, ""));
    add(
        "poison",
        "http",
        request -> request.body().contains(POISON) ? new Reply(400, "bad \u001b[2J") : Reply.OK);
    add("hostile", "http", request -> new Reply(400, "wrong format"));
    add(
        "seconds",
        "http",
        first(request -> new Reply(429, "", Map.of("Retry-After", "1")), Reply.OK));
    add(
        "date",
        "http",
        first(request -> new Reply(503, "", Map.of("Retry-After", inThreeSeconds())), Reply.OK));
    String elsewhere = mock.on("/elsewhere");
    add(
        "moved",
        "http",
        request -> new Reply(307, "", Map.of("Location", elsewhere)),
        "token-file=token");
    add("chatty", "http", request -> new Reply(404, "x".repeat(20_000_000)));
    add(
        "ecs",
        "http",
        request -> Reply.OK,
        "format=ECS",
        "batch.size=10",
        "user=me",
        "token-file=token",
        "header.X-Team=red");
    add("ocsf", "http", request -> Reply.OK, "format=ocsf");
    String echo =
        mock.on(
            "/echo",
            request ->
                new Reply(
                    401,
                    request.uri()
                        + " "
                        + request.headers().get("Authorization")
                        + request.headers().get("X-Key")));
    OPTIONS.addAll(
        App.forwarder(
            "echo",
            "http",
            echo + "/s3cret-path?key=s3cret-query",
            "token-file=token",
            "secret-file.X-Key=token"));
  }

  private static void protocols() {
    Reply success = new Reply(200, SplunkSinkIT.SUCCESS);
    add(
        "index",
        "splunk",
        request -> new Reply(400, "{\"text\":\"Incorrect index\",\"code\":7}"),
        "token-file=token",
        "index=main");
    add(
        "event",
        "splunk",
        request -> request.body().contains(POISON) ? new Reply(400, "{\"code\":6}") : success,
        "token-file=token");
    add("login", "splunk", request -> new Reply(200, "<html>Sign in</html>"), "token-file=token");
    add("gateway", "otlp", request -> new Reply(200, "\n<!DOCTYPE html><p>Sign in"));
    add("portal", "elasticsearch", request -> new Reply(200, "<html>Sign in</html>"));
    add(
        "busy",
        "elasticsearch",
        first(
            request ->
                new Reply(200, "{\"errors\":true,\"items\":[{\"create\":{\"status\":429}}]}"),
            new Reply(200, "{\"errors\":false}")));
    add(
        "partial",
        "otlp",
        request ->
            new Reply(
                200,
                "{\"partialSuccess\":{\"rejectedLogRecords\":\"2\",\"errorMessage\":\"too old\"}}"));
  }

  @AfterAll
  static void stop() {
    mock.close();
  }

  @Test
  void aBatchThatIsTooLargeIsSplitInOrder() {
    assertThat(mock.taken("/small")).isEqualTo(lines);
    assertThat(err).doesNotContain("[small]");
  }

  @Test
  void aRefusedRecordIsSetAsideAndTheRestGoesOn() throws IOException {
    assertThat(mock.taken("/poison"))
        .isEqualTo(lines.stream().filter(line -> !line.contains(POISON)).toList());
    assertThat(mock.taken("/event")).hasSize(lines.size() - 1);
    for (String name : List.of("poison", "event")) {
      List<String> list =
          Files.readAllLines(stream.resolve("state/forward-" + name + ".rejected.jsonl"));
      assertThat(list).singleElement().asString().contains(POISON, "answered 400");
      assertThat(err)
          .contains("[" + name + "] had 1 record rejected")
          .doesNotContain("[" + name + "] ends");
    }
  }

  @Test
  void aFaultOfConfigurationHoldsEveryRecord() {
    for (String name :
        List.of("hostile", "moved", "chatty", "echo", "index", "login", "portal", "gateway")) {
      assertThat(err).contains("[" + name + "] ends with " + lines.size() + " records not sent");
      assertThat(stream.resolve("state/forward-" + name + ".rejected.jsonl")).doesNotExist();
    }
    assertThat(err).contains("Incorrect index", "a redirect is not followed");
    assertThat(mock.requests("/index").get(0).body()).contains("\"index\":\"main\"");
    assertThat(mock.requests("/elsewhere")).isEmpty();
  }

  @Test
  void retryAfterIsHonouredInSecondsAndAsADate() {
    for (String path : List.of("/seconds", "/date")) {
      List<Request> requests = mock.requests(path);
      assertThat(Duration.ofNanos(requests.get(1).nanos() - requests.get(0).nanos()))
          .isGreaterThan(Duration.ofSeconds(1));
      assertThat(mock.taken(path)).isEqualTo(lines);
    }
  }

  @Test
  void theBodyOfASuccessIsRead() {
    assertThat(mock.requests("/busy")).hasSize(2);
    assertThat(mock.requests("/partial")).hasSize(1);
    assertThat(err).containsPattern("\\[partial] had 2 records rejected .* too old");
  }

  @Test
  void messagesAreShortPlainTextWithNoSecret() {
    assertThat(mock.requests("/echo").get(0).uri()).hasQuery("key=s3cret-query");
    assertThat(err).contains("answered 401", "[redacted]").doesNotContain("s3cret", "\u001b");
    assertThat(err.lines()).allMatch(line -> line.startsWith("auditknot: ") && line.length() < 800);
  }

  @Test
  void headersAndTheBatchSizeAreAsConfigured() {
    assertThat(mock.requests("/ecs"))
        .isNotEmpty()
        .allSatisfy(
            request -> {
              assertThat(request.lines()).hasSizeLessThanOrEqualTo(10);
              assertThat(request.headers().getFirst("X-Team")).isEqualTo("red");
              assertThat(request.headers().getFirst("Authorization"))
                  .isEqualTo("Basic bWU6czNjcmV0LXRva2Vu");
            });
  }

  @Test
  void ecsAndOcsfHaveTheirRequiredFields() {
    assertFields(
        "/ecs",
        "@timestamp ecs/version event/kind event/category event/outcome auditknot/stream auditknot/seq auditknot/prev_hash");
    assertFields(
        "/ocsf",
        "class_uid category_uid activity_id type_uid severity_id time metadata/version metadata/product api/operation actor src_endpoint unmapped/stream unmapped/seq unmapped/prev_hash");
  }

  private static void assertFields(String path, String pointers) {
    assertThat(mock.taken(path))
        .hasSameSizeAs(lines)
        .allSatisfy(
            line -> {
              for (String pointer : pointers.split(" ")) {
                assertThat(Trails.parse(line).at("/" + pointer).isMissingNode())
                    .as(pointer + " in " + line)
                    .isFalse();
              }
            });
  }

  private static void add(String name, String type, HttpMock.Handler handler, String... options) {
    OPTIONS.addAll(App.forwarder(name, type, mock.on("/" + name, handler), options));
  }

  private static HttpMock.Handler first(HttpMock.Handler once, Reply later) {
    AtomicBoolean answered = new AtomicBoolean();
    return request -> answered.getAndSet(true) ? later : once.answer(request);
  }

  private static String inThreeSeconds() {
    return DateTimeFormatter.RFC_1123_DATE_TIME.format(
        Instant.now().plusSeconds(3).atOffset(ZoneOffset.UTC));
  }
}
