package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Trails;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every sink must do. The first JVM runs on JDK 25, and the one that follows it on JDK 17. */
public abstract class SinkContract {
  protected abstract Receiver receiver(Path dir) throws Exception;

  @Test
  protected void everyRecordArrivesDespiteAnOutageASlowReceiverAndAKillInMidBatch(@TempDir Path dir)
      throws Exception {
    try (Receiver receiver = receiver(dir);
        Relay own = receiver.relay() == null ? new Relay(receiver::port) : null) {
      Relay relay = own == null ? receiver.relay() : own;
      List<String> options = new ArrayList<>(receiver.options(relay.port()));
      options.add("rotate.size=64KB");
      try {
        sufferUntilKilled(dir, options, relay, receiver);
      } finally {
        relay.up();
      }
      try (App app = App.start(Jdk.JDK_17, dir, options)) {
        app.emit(10).awaitSent().exit().assertStatus(0);
      }
      assertThat(Trails.records(dir.resolve("audit"), "auditknot.stop")).hasSize(1);
      awaitAll(dir, receiver);
    }
  }

  private static void sufferUntilKilled(
      Path dir, List<String> options, Relay relay, Receiver receiver) {
    try (App app = App.start(Jdk.JDK_25, dir, options)) {
      app.emit(30).awaitSent();

      int refusals = relay.down().refusals();
      app.emit(400);
      App.eventually(() -> assertThat(relay.refusals()).isGreaterThan(refusals));
      assertThat(app.count("lag")).isGreaterThanOrEqualTo(400);

      relay.slow();
      app.emit(100).awaitSent();
      awaitAll(dir, receiver);

      relay.hold(5000);
      app.emit(400);
      App.eventually(() -> assertThat(relay.isHolding()).isTrue());
      assertThat(app.count("lag")).isPositive();
      assertThat(app.running.err().lines())
          .allMatch(line -> line.startsWith("auditknot: forward[it] "));
    }
  }

  private static void awaitAll(Path dir, Receiver receiver) {
    assertThat(Trails.streams(dir.resolve("audit"))).hasSize(1);
    String stream = Trails.streams(dir.resolve("audit")).get(0).getFileName().toString();
    // A segment may be sealed while the test reads it.
    App.eventually(
        () -> {
          Set<Long> written;
          try {
            written =
                Trails.records(dir.resolve("audit")).stream()
                    .map(record -> record.get("seq").asLong())
                    .collect(Collectors.toSet());
          } catch (UncheckedIOException e) {
            throw new AssertionError(e);
          }
          assertThat(receiver.received(stream)).isEqualTo(written);
        });
  }
}
