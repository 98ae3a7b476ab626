package dev.auditknot.it.writing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.load.Worker;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What other programs, the clock and the machine's rules do to a writer. */
@Slow
class SurroundingsIT {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "rm %s, segment_deleted",
    ": > %s, segment_truncated",
    "rm -r $(dirname %s), segment_deleted"
  })
  void activeSegmentTakenAwayIsNoticedAndLaterRecordsVerify(String command, String reason) {
    Path first;
    try (Session worker = new Session(worker(Jdk.current()))) {
      worker.run("durable 5");
      first = Checks.onlyStream(trail());
      Running.shell(directory, command.formatted(Checks.activeSegment(first))).assertQuiet();
      worker.run("durable 3");
      assertThat(worker.finish().assertStatus(0).err())
          .containsOnlyOnce(first.getFileName() + " cannot be continued");
    }

    Path second =
        Trails.streams(trail()).stream().filter(s -> !s.equals(first)).findAny().orElseThrow();
    assertThat(Trails.records(second).get(0).at("/detail/previous/reason").asText())
        .isEqualTo(reason);
    assertThat(Checks.numbers(second)).containsExactly(5L, 6L, 7L);
    assertThat(Checks.dropped(second)).isEqualTo(5);
    Checks.assertIntact(second);
  }

  @Test
  void tornTailOfAKilledJvmIsMovedAsideAndRecorded() throws IOException {
    try (Session killed = new Session(worker(Jdk.current()))) {
      killed.run("durable 3");
    }
    Path stream = Checks.onlyStream(trail());
    Files.writeString(Checks.activeSegment(stream), "{\"audit\":tr", StandardOpenOption.APPEND);
    worker(Jdk.current()).arguments("async 1").run().assertQuiet();

    assertThat(Trails.list(stream, ".*\\.torn"))
        .singleElement()
        .satisfies(torn -> assertThat(torn).hasContent("{\"audit\":tr"));
    assertThat(Checks.actions(trail())).containsSequence("auditknot.start", "auditknot.recover");
    assertThat(Checks.numbers(trail())).containsExactly(0L, 1L, 2L, 0L);
    Checks.assertIntact(trail());
  }

  @Test
  void directoryThatCannotBeOpenedFallsBackToStandardOutputUntilItCan() throws IOException {
    Files.writeString(trail(), "a file is in the way");
    Result result;
    try (Session worker = new Session(worker(Jdk.current()))) {
      worker.run("durable 3");
      assertThat(worker.run("strict")).isEqualTo("refused 0");
      Files.delete(trail());
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> worker.process().err().contains("can be opened now"));
      assertThat(worker.run("strict")).isEqualTo("ran 1");
      result = worker.finish().assertStatus(0);
    }

    assertThat(result.err())
        .hasLineCount(2)
        .contains("not a directory", "standard output", "required=true");
    Path printed = Checks.saveRecords(result.out(), directory.resolve("printed"));
    assertThat(Checks.numbers(printed)).containsExactly(0L, 1L, 2L);
    assertThat(Trails.records(printed, "load.strict"))
        .extracting(r -> r.get("outcome").asText())
        .containsExactly("pending", "failure");
    assertThat(Trails.records(trail(), "auditknot.gap"))
        .singleElement()
        .asString()
        .contains("\"count\":5", "sent_to_stdout");
    Checks.assertComplete(Files.writeString(directory.resolve("captured.log"), result.out()));
    Checks.assertIntact(trail());
  }

  @Test
  void requiredTrailThatCannotBeOpenedStopsTheJvmBeforeMain() throws IOException {
    Files.writeString(trail(), "a file is in the way");
    Result result =
        worker(Jdk.current(), "required=true").arguments("async 1").run().assertStatus(2);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).hasLineCount(1).contains(trail() + ": not a directory", "set dir");

    Files.delete(trail());
    worker(Jdk.current(), "required=true").arguments("async 1").run().assertQuiet();
    assertThat(Checks.numbers(trail())).containsExactly(0L);
  }

  @ParameterizedTest
  @CsvSource({
    "JDK_17, ro,",
    "JDK_17, noexec,",
    "JDK_25, noexec,",
    "JDK_25, rw, --illegal-native-access=deny"
  })
  void whereZstdCannotLoadAuditingGoesOnWithOneWarning(Jdk jdk, String mountOption, String flag) {
    String mount = "mkdir -p tmp && mount -t tmpfs -o " + mountOption + " tmpfs tmp";
    Project.require(
        Running.shell(directory, "unshare -rm sh -c '" + mount + "'").status() == 0,
        "unshare, and the right to mount in a namespace");
    Result result =
        worker(jdk, "rotate.size=64KB")
            .under("unshare", "-rm", "sh", "-c", mount + " && exec \"$@\"", "sh")
            .options("-Djava.io.tmpdir=tmp", flag == null ? "-ea" : flag)
            .arguments("async 1000")
            .run();

    assertThat(result.assertStatus(0).err()).hasLineCount(1).contains("stay uncompressed");
    assertThat(Checks.numbers(trail())).hasSize(1000);
    Checks.assertComplete(trail());
  }

  @Test
  void clockThatPassesMidnightRotatesAndOneThatStepsBackPrunesNothing() throws IOException {
    Project.requirePrograms("faketime");
    Path clock = Files.writeString(directory.resolve("clock"), "+0d");
    Jvm jvm =
        worker(Jdk.current(), "rotate.size=64KB", "retention.max-age=7d")
            .under("faketime", "-m", "-f", "+0d", "env", "-u", "FAKETIME")
            .environment("FAKETIME_TIMESTAMP_FILE", clock.toString())
            .environment("FAKETIME_NO_CACHE", "1")
            .environment("FAKETIME_FORCE_MONOTONIC_FIX", "0")
            .environment("DONT_FAKE_MONOTONIC", "1");
    try (Session worker = new Session(jvm)) {
      worker.run("durable 1");
      int segments = Trails.segments(Checks.onlyStream(trail())).size();
      setClock(clock, "+1d");
      worker.run("durable 1");
      assertThat(Trails.segments(Checks.onlyStream(trail()))).hasSize(segments + 1);

      setClock(clock, "-400d");
      worker.run("async 500");
      worker.run("flush");
      setClock(clock, "+2d");
      worker.run("durable 1");
      worker.finish().assertQuiet();
    }
    assertThat(Checks.numbers(trail())).hasSize(503);
    Checks.assertComplete(trail());
  }

  @Test
  void verifyRaisesNoFalseAlarmDuringWritingRotationAndPruning() throws Exception {
    try (Session worker =
        new Session(
            worker(
                Jdk.current(),
                "rotate.size=64KB",
                "retention.max-size=256KB",
                "queue.max-wait=60s"))) {
      worker.run("durable 1");
      CompletableFuture<Void> checks =
          CompletableFuture.runAsync(
              () -> IntStream.range(0, 4).forEach(i -> Checks.assertIntact(trail())));
      do {
        worker.run("async 1000");
        worker.run("flush");
      } while (!checks.isDone());
      checks.get();
      worker.run("async 10000");
      worker.finish().assertQuiet();
    }
    assertThat(Checks.actions(trail())).contains("auditknot.retention");
    assertThat(Checks.numbers(trail())).doesNotContain(0L);
    Checks.assertComplete(trail());
  }

  private void setClock(Path clock, String offset) throws IOException {
    Files.move(
        Files.writeString(directory.resolve("next"), offset),
        clock,
        StandardCopyOption.ATOMIC_MOVE);
  }

  private Jvm worker(Jdk jdk, String... options) {
    return jdk.program(Worker.class, directory).agent(options);
  }

  private Path trail() {
    return directory.resolve("audit");
  }
}
