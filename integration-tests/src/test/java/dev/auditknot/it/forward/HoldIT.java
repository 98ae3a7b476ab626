package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.forward.HttpMock.Reply;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Retention and encryption, while a receiver is away. */
class HoldIT {
  private static final String LOSS = "auditknot.forward";

  @AutoClose private final HttpMock mock = new HttpMock();
  private final AtomicBoolean up = new AtomicBoolean();
  private final List<String> options =
      App.forwarder("it", "http", mock.on("/in", request -> new Reply(up.get() ? 200 : 503, "")));
  @TempDir private Path dir;

  HoldIT() throws IOException {
    options.add("rotate.size=64KB");
  }

  @Test
  void unsentSegmentsAreCompressedAndOnlyEncryptedOrPrunedOnceSent() {
    options.add(recipient());
    options.add("retention.max-size=64KB");
    App.record(dir, 1500, options.toArray(String[]::new));
    assertThat(files(".*\\.zst"))
        .hasSizeGreaterThan(5)
        .first()
        .asString()
        .endsWith("0001.jsonl.zst");
    assertThat(files(".*\\.age")).isEmpty();
    List<String> held = Trails.lines(stream()).toList();

    up.set(true);
    try (App app = App.start(Jdk.current(), dir, options)) {
      app.emit(1).awaitSent().exit().assertQuiet();
    }

    assertThat(mock.taken("/in"))
        .startsWith(held.toArray(String[]::new))
        .noneMatch(line -> line.contains(LOSS));
    assertThat(files(".*\\.zst|0+1\\..*")).isEmpty();
    assertThat(files(".*\\.age")).isNotEmpty();
  }

  @Test
  void pastTheBoundEachLostRecordIsAccountedForAndTheTrailStillVerifies() {
    options.addAll(
        List.of("compress=none", "retention.max-size=200KB", "forward.hold.max-size=300KB"));
    try (App app = App.start(Jdk.current(), dir, options)) {
      app.emit(1200);
      App.eventually(() -> assertThat(app.count("lost")).isPositive());
      assertThat(app.exit().err()).contains("forward[it] loses seq 1 to ", "to retention");
    }
    long firstKept = Trails.records(stream()).get(0).get("seq").asLong();
    long next = 1;
    for (JsonNode loss : Trails.records(stream(), LOSS)) {
      assertThat(loss.at("/detail/from_seq").asLong()).isEqualTo(next);
      next = loss.at("/detail/through_seq").asLong() + 1;
    }
    assertThat(next).isEqualTo(firstKept);
    Jdk.current().auditknot(dir, "verify", "--strict", "audit").assertStatus(0);

    up.set(true);
    assertThat(App.forward(Jdk.current(), dir, options).assertStatus(0).err())
        .contains("seq 1 to " + (firstKept - 1) + " are pruned");

    List<String> sent = mock.taken("/in");
    assertThat(sent).endsWith(Trails.lines(stream()).toArray(String[]::new));
    assertThat(sent.get(0)).contains("\"seq\":1,");
    assertThat(sent.get(1)).contains("next_key");
  }

  @Test
  void aSidecarsCursorHoldsSegmentsUntilItIsAbandoned() throws IOException {
    String[] pruning = {"rotate.size=64KB", "compress=none", "retention.max-size=200KB"};
    App.record(dir, 10, pruning);
    up.set(true);
    App.forward(Jdk.current(), dir, options).assertQuiet();
    App.record(dir, 1200, pruning);
    assertThat(files("0+1\\.jsonl")).hasSize(1);

    Files.setLastModifiedTime(
        stream().resolve("state/forward-it.cursor"),
        FileTime.from(Instant.now().minus(Duration.ofDays(8))));
    App.record(dir, 1, pruning);

    assertThat(files(".*\\.jsonl")).hasSizeLessThan(6);
    assertThat(Trails.records(stream(), LOSS))
        .singleElement()
        .asString()
        .contains("\"abandoned\":true", "\"from_seq\":" + (mock.taken("/in").size() + 1));
  }

  @Test
  void whatAnotherJvmLeftHeldIsSentAndThenEncrypted() {
    String[] encrypting = {"rotate.size=64KB", recipient()};
    List<String> working = App.forwarder("it", "http", mock.on("/working"));
    working.addAll(List.of(encrypting));
    options.add(encrypting[1]);
    try (App survivor = App.start(Jdk.current(), dir, working)) {
      survivor.emit(1).awaitSent();
      App.record(dir, 400, options.toArray(String[]::new));
      survivor.exit().assertQuiet();
    }

    assertThat(mock.taken("/working"))
        .filteredOn(line -> line.contains("order.place"))
        .hasSize(401);
    assertThat(Trails.streams(dir.resolve("audit")))
        .flatMap(one -> Trails.list(one, ".*\\.(zst|age)"))
        .isNotEmpty()
        .allMatch(file -> file.toString().endsWith(".age"));
  }

  private String recipient() {
    Project.requirePrograms("age-keygen");
    return "encrypt.recipient=" + Running.shell(dir, "age-keygen | age-keygen -y").out().strip();
  }

  private Path stream() {
    return Trails.streams(dir.resolve("audit")).get(0);
  }

  private List<Path> files(String regex) {
    return Trails.list(stream(), regex);
  }
}
