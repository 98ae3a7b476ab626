package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.forward.HttpMock.Reply;
import dev.auditknot.it.forward.HttpMock.Request;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Answers whose status alone misleads. Each has a forwarder that is named for it. */
class HalfAnswersIT {
  private static final String POISON = "\"seq\":7,";
  private static final String STORED = "\"status\":201,\"failure_store\":\"used\"";
  private static final Reply BAD = new Reply(400, "bad");
  private static final List<String> OPTIONS = new ArrayList<>();
  private static HttpMock mock;
  private static Path dir;
  private static List<String> lines;
  private static String err;

  @BeforeAll
  static void forwardOnce(@TempDir Path directory) throws IOException {
    dir = directory;
    App.record(dir, 20);
    lines = Trails.lines(dir.resolve("audit")).toList();
    Files.writeString(dir.resolve("token"), "s3cret-token\n");
    mock = new HttpMock();
    protocols();
    changesOfMind();
    err = App.forward(Jdk.current(), dir, OPTIONS).assertStatus(2).err();
  }

  private static void protocols() {
    for (int code : List.of(17, 24, 25)) {
      add(
          "hec" + code,
          "splunk",
          request -> new Reply(200, "{\"code\":" + code + "}"),
          "token-file=token");
    }
    add(
        "store-one",
        "elasticsearch",
        request -> bulk(request, HalfAnswersIT::isPoison, "failure_store", STORED),
        "index=logs-audit-shop");
    add(
        "store-all",
        "elasticsearch",
        request -> bulk(request, line -> true, "failure_store", STORED));
    add(
        "dropped",
        "elasticsearch",
        request ->
            bulk(request, HalfAnswersIT::isPoison, "result", "\"status\":200,\"result\":\"noop\""));
    add(
        "otlp-all",
        "otlp",
        request ->
            new Reply(200, "{\"partialSuccess\":{\"rejectedLogRecords\":" + lines.size() + "}}"));
    add("page", "http", request -> new Reply(200, "<!DOCTYPE html><p>Sign in"));
    add("xml", "http", request -> new Reply(200, "<?xml version=\"1.0\"?><ok/>"));
  }

  private static void changesOfMind() {
    AtomicInteger beforeItBreaks = new AtomicInteger(1);
    add(
        "breaks",
        "http",
        request -> beforeItBreaks.getAndDecrement() > 0 ? Reply.OK : BAD,
        "batch.size=5");
    AtomicInteger beforeItIsMended = new AtomicInteger(12);
    add("mended", "http", request -> beforeItIsMended.getAndDecrement() > 0 ? BAD : Reply.OK);
    add("alone", "http", request -> isPoison(request.body()) ? BAD : Reply.OK, "batch.size=1");
    add(
        "restarted",
        "http",
        request -> new Reply(isPoison(request.body()) ? 401 : 200, ""),
        "batch.size=1");
  }

  @AfterAll
  static void stop() {
    mock.close();
  }

  @Test
  void splunksWarningOfAFullQueueIsADeliveryAndItsHealthIsNone() {
    assertThat(mock.taken("/hec24")).hasSameSizeAs(lines);
    assertThat(mock.taken("/hec25")).hasSameSizeAs(lines);
    assertThat(err).doesNotContain("[hec24]", "[hec25]");
    assertHolds("hec17", lines.size());
  }

  @Test
  void aDocumentThatIsStoredAsAFailureOrDroppedIsRejected() {
    assertThat(rejected("store-one")).content().hasLineCount(1).contains(POISON);
    assertThat(rejected("dropped")).content().hasLineCount(1).contains(POISON, "ingest pipeline");
    assertThat(err)
        .containsPattern(
            "\\[store-one] had 1 record rejected .*failure store.*logs-audit-shop::failures")
        .doesNotContain("[store-one] ends", "[dropped] ends");
  }

  @Test
  void aSuccessThatTakesNothingHoldsEveryRecord() {
    for (String name : List.of("store-all", "otlp-all", "page")) {
      assertHolds(name, lines.size());
    }
    assertThat(err).doesNotContain("[xml]");
  }

  @Test
  void aReceiverThatStopsTakingAnythingHoldsTheApplicationsRecords() {
    assertHolds("breaks", lines.size() - 5);
  }

  @Test
  void whatWasRefusedBeforeTheReceiverWasMendedIsDelivered() {
    assertThat(mock.taken("/mended")).containsExactlyInAnyOrderElementsOf(lines);
    assertThat(err).doesNotContain("[mended]");
  }

  @Test
  void aBadRecordWithNoOtherInItsBatchIsSetAside() {
    assertSetAside("alone", mock.taken("/alone"));
  }

  @Test
  void aBadRecordThatComesFirstAfterARestartIsSetAside() {
    assertHolds("restarted", lines.size() - 6);
    String url = mock.on("/restarted/later", request -> isPoison(request.body()) ? BAD : Reply.OK);

    App.forward(Jdk.current(), dir, App.forwarder("restarted", "http", url, "batch.size=1"))
        .assertStatus(0);

    assertSetAside("restarted", mock.taken("/restarted"));
  }

  private static void assertSetAside(String name, List<String> taken) {
    assertThat(rejected(name)).content().hasLineCount(1).contains(POISON);
    assertThat(taken.stream().distinct())
        .containsExactlyElementsOf(lines.stream().filter(line -> !isPoison(line)).toList());
    assertThat(taken).filteredOn(line -> line.contains("order.place")).doesNotHaveDuplicates();
  }

  private static void assertHolds(String name, int records) {
    assertThat(err)
        .contains("[" + name + "] ends with " + records + " records not sent")
        .doesNotContain("[" + name + "] had");
  }

  private static Path rejected(String name) {
    return Trails.streams(dir.resolve("audit"))
        .get(0)
        .resolve("state/forward-" + name + ".rejected.jsonl");
  }

  private static boolean isPoison(String text) {
    return text.contains(POISON);
  }

  /** Like Elasticsearch, it shows an item's telling field only if the request's filter has it. */
  private static Reply bulk(Request request, Predicate<String> odd, String field, String oddItem) {
    boolean shown = request.uri().getQuery().contains("items.*." + field);
    StringJoiner items = new StringJoiner(",", "{\"errors\":false,\"items\":[", "]}");
    List<String> sent = request.lines();
    for (int i = 1; i < sent.size(); i += 2) {
      items.add(
          "{\"create\":{" + (shown && odd.test(sent.get(i)) ? oddItem : "\"status\":201") + "}}");
    }
    return new Reply(200, items.toString());
  }

  private static void add(String name, String type, HttpMock.Handler handler, String... options) {
    OPTIONS.addAll(App.forwarder(name, type, mock.on("/" + name, handler), options));
  }
}
