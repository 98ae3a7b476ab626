package dev.auditknot.it.writing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.load.Busy;
import com.acme.load.Worker;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Slow;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A JVM that is stopped or throttled has a healthy disk, and loses nothing. */
class PausesIT {
  @TempDir Path directory;

  @Test
  void pauseLongerThanTheLongestWaitIsNoStall() {
    Result result;
    try (Running running = busy("queue.capacity=16", "queue.max-wait=3s").start()) {
      running.awaitOut("\n");
      Signals.pause(running, 3500);
      result = running.finish().assertQuiet();
    }

    assertThat(Checks.numbers(trail())).hasSize(Checks.busyCalls(result));
    Checks.assertComplete(trail());
  }

  @Test
  void writeThatHangsShowsInTheHealthWhileNobodyWaits() {
    String stuck = "mkfifo pipe && exec \"$@\" 2<>pipe";
    Jvm jvm = Jdk.current().program(Worker.class, directory).under("sh", "-c", stuck, "sh");
    try (Session worker = new Session(jvm.agent("output=stderr", "queue.max-wait=200ms"))) {
      worker.run("async 5000");

      await()
          .atMost(Duration.ofMinutes(1))
          .pollInterval(Duration.ofMillis(500))
          .until(() -> !worker.stats().get("healthy").asBoolean());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"durable 5", "async 5"})
  @Slow
  void shortJobAtATenthOfACoreAfterALargeSegmentLosesNothing(String job) {
    worker().arguments("async 130000").run().assertQuiet();

    try (Running running = worker().arguments(job).start();
        Signals throttle = Signals.tenthOfACore(running)) {
      running.finish().assertQuiet();
    }

    assertThat(Checks.numbers(trail())).hasSize(130_005);
    Checks.assertComplete(trail());
  }

  @Test
  @Slow
  void callersDoNotWaitForAnOldStreamThatTakesLongToCheck() {
    worker().arguments("async 130000").run().assertQuiet();
    Path first = Checks.onlyStream(trail());

    // Interpreted, the hashes of that segment take minutes.
    Result result = worker().options("-Xint").arguments("strict", "durable 5").run();

    assertThat(result.assertQuiet().out()).contains("done 1 ran 1");
    assertThat(Checks.numbers(first)).hasSize(130_000);
    assertThat(Checks.numbers(trail())).hasSize(130_005);
    Checks.assertComplete(trail());
  }

  private Jvm busy(String... options) {
    return Jdk.current().program(Busy.class, directory).agent(options).arguments("run");
  }

  private Jvm worker() {
    return Jdk.current().program(Worker.class, directory).agent();
  }

  private Path trail() {
    return directory.resolve("audit");
  }
}
