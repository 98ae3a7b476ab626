package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.forward.Configuring;
import dev.auditknot.it.forward.HttpMock.Reply;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InsideTheJvmIT {
  @AutoClose private final HttpMock mock = new HttpMock();
  @TempDir private Path dir;

  InsideTheJvmIT() throws IOException {}

  @Test
  void networkingWaitsForTheApplicationAndLeavesItsDefaultsAlone() {
    String url = mock.on("/in", request -> new Reply(200, "", Map.of("Set-Cookie", "a=b")));

    String out =
        Jdk.current()
            .program(Configuring.class, dir)
            .agent(App.config(dir, App.forwarder("it", "http", url)))
            .options("-Xlog:class+load")
            .run()
            .assertQuiet()
            .out();

    assertThat(out.substring(0, out.indexOf("configuring\n")))
        .doesNotContain(
            " java.net.InetAddress ",
            " javax.net.ssl.SSLContextSpi ",
            " jdk.internal.net.http.",
            " java.util.logging.LogManager ");
    assertThat(out.lines()).contains("untouched true");
    assertThat(mock.taken("/in")).isEqualTo(lines());
  }

  @Test
  void onlySyncedRecordsAreSentAndTheCountersShowTroubles() {
    List<String> options =
        App.forwarder(
            "good",
            "http",
            mock.on(
                "/good", request -> new Reply(request.body().contains("bad.one") ? 422 : 200, "")));
    options.addAll(List.of("sync.interval=1h", "jmx=true"));
    try (App app = App.start(Jdk.current(), dir, options)) {
      app.emit(1).awaitSent().ask("queue bad.one");
      app.emit(1).awaitSent().ask("queue not.synced");
      App.eventually(() -> assertThat(lines()).anyMatch(line -> line.contains("not.synced")));
      await()
          .during(Duration.ofMillis(400))
          .until(() -> mock.taken("/good").stream().noneMatch(line -> line.contains("not.synced")));

      app.ask("flush");
      app.awaitSent();

      assertThat(mock.taken("/good")).anyMatch(line -> line.contains("not.synced"));
      assertThat(app.count("rejected")).isEqualTo(1).isEqualTo(app.count("mbean ForwardRejected"));
      assertThat(app.count("mbean ForwardErrors")).isZero();
    }
  }

  @Test
  void aHungReceiverDelaysTheExitOnlyAndAShortRunSendsTheCompressedRest() {
    List<String> hung =
        App.forwarder(
            "it",
            "http",
            mock.on(
                "/hung",
                request -> {
                  new CountDownLatch(1).await();
                  return Reply.OK;
                }),
            "timeout=1h");
    hung.add("rotate.size=64KB");
    try (App app = App.start(Jdk.current(), dir, hung)) {
      assertThat(app.emit(500).exit().assertStatus(0).err())
          .containsPattern("ends with 5\\d\\d records not sent");
    }
    assertThat(Trails.segments(Trails.streams(dir.resolve("audit")).get(0)).get(0))
        .hasExtension("zst");

    // With no event, nothing is read before the JVM's last step, where zstd could not be loaded.
    Result shortRun = App.jvm(Jdk.JDK_25, dir, App.forwarder("it", "http", mock.on("/in"))).run();

    shortRun.assertQuiet();
    assertThat(mock.taken("/in")).isEqualTo(lines());
  }

  @Test
  void aDamagedStreamThatIsReplacedStillHasItsRemainderSent() throws IOException {
    App.record(dir, 20);
    Path segment = Trails.segments(Trails.streams(dir.resolve("audit")).get(0)).get(0);
    Files.writeString(segment, Files.readString(segment).replace("\"seq\":9,", "\"seq\":nine,"));

    try (App app = App.start(Jdk.current(), dir, App.forwarder("it", "http", mock.on("/in")))) {
      assertThat(app.emit(1).awaitSent().exit().err())
          .contains("cannot be continued", "a line after seq 8 is left out");
    }

    assertThat(Trails.streams(dir.resolve("audit"))).hasSize(2);
    assertThat(mock.taken("/in"))
        .containsExactlyInAnyOrderElementsOf(
            lines().stream().filter(line -> !line.contains("nine")).toList());
  }

  @Test
  void aSidecarNeverSendsBesideTheAgentAndTakesOverWhenItIsKilled() {
    AtomicBoolean up = new AtomicBoolean(true);
    List<String> inside =
        App.forwarder(
            "it", "http", mock.on("/agent", request -> new Reply(up.get() ? 200 : 503, "")));
    String outside = App.config(dir, App.forwarder("it", "http", mock.on("/sidecar")));
    try (App app = App.start(Jdk.current(), dir, inside)) {
      app.emit(20).awaitSent();
      up.set(false);
      app.emit(20).awaitError();
      assertThat(
              Jdk.current()
                  .auditknot(dir, "forward", "--once", "audit", outside)
                  .assertStatus(0)
                  .err())
          .contains("left to another process");
      assertThat(mock.requests("/sidecar")).isEmpty();
    }

    Jdk.current().auditknot(dir, "forward", "--once", "audit", outside).assertQuiet();

    assertThat(Stream.concat(mock.taken("/agent").stream(), mock.taken("/sidecar").stream()))
        .containsExactlyElementsOf(lines());
  }

  @Test
  void aSidecarThatStartsFirstFollowsALiveStreamAcrossItsSegments() {
    String options = App.config(dir, App.forwarder("it", "http", mock.on("/in")));
    try (Running sidecar =
        Jdk.JDK_25
            .java(dir)
            .arguments("-jar", Project.JAR.toString(), "forward", "audit", options)
            .start()) {
      App.eventually(() -> assertThat(sidecar.err()).contains("waiting for one"));
      try (App app = App.start(Jdk.current(), dir, List.of("rotate.size=64KB"))) {
        app.emit(300);
        App.eventually(() -> assertThat(mock.taken("/in")).hasSizeGreaterThan(300));
        app.emit(600).exit().assertQuiet();
      }
      sidecar.handle().destroy();

      assertThat(sidecar.finish().err()).hasLineCount(1);
    }
    assertThat(mock.taken("/in")).isEqualTo(lines());
  }

  private List<String> lines() {
    return Trails.lines(dir.resolve("audit")).toList();
  }
}
