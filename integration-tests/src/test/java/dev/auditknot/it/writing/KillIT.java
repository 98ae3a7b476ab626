package dev.auditknot.it.writing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.acme.load.Busy;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills, stops and throttles a busy JVM again and again. The soak sets {@code -Dkills=200}. */
class KillIT {
  private static final int KILLS = Integer.getInteger("kills", 6);

  /** Each takes tens of seconds, so a plain build has none. */
  private static final int SLOWED_RUNS =
      Math.max(KILLS / 10, "true".equals(System.getenv("CI")) ? 2 : 0);

  @TempDir Path directory;

  @Test
  void noAcknowledgedRecordIsLostAndVerifyRaisesNoFalseAlarm() throws InterruptedException {
    Path trail = directory.resolve("audit");
    Random random = new Random(1);
    Set<String> acknowledged = new HashSet<>();
    for (int kill = 0; kill < KILLS; kill++) {
      Jvm busy = Jdk.values()[kill % 2].program(Busy.class, directory).arguments("run" + kill);
      try (Running running =
          busy.agent("rotate.size=64KB", "key.interval=40ms", "queue.max-wait=60s").start()) {
        // Some die while they start and recover; the first must have begun the stream.
        if (kill % 5 != 4) {
          running.awaitOut("\n");
        }
        Thread.sleep(random.nextInt(400));
        running.handle().destroyForcibly();
        Result result = running.finish();
        assertThat(result.err()).isEmpty();
        acknowledged.addAll(wholeLines(result));
      }
      Jdk.current().auditknot(directory, "verify", "--last=50000", "audit").assertStatus(0);
    }

    System.out.println(KILLS + " kills, " + acknowledged.size() + " acknowledged durable records");
    assertThat(Trails.streams(trail)).hasSize(1);
    assertAllAreIn(trail, acknowledged);
  }

  @Test
  void jvmThatIsStoppedOrThrottledRefusesAndLosesNothing() throws InterruptedException {
    assumeTrue(SLOWED_RUNS > 0, "slow runs are for CI=true and the soak");
    Path trail = directory.resolve("audit");
    Random random = new Random(1);
    Set<String> acknowledged = new HashSet<>();
    long calls = 0;
    int kills = 0;

    for (int run = 0; run < SLOWED_RUNS; run++) {
      boolean throttled = run % 2 == 1;
      boolean killed = run % 3 == 2;
      Jvm busy = Jdk.values()[run / 2 % 2].program(Busy.class, directory).arguments("run" + run);
      try (Running running = busy.agent("rotate.size=1MB", "queue.capacity=32").start()) {
        if (!throttled) {
          running.awaitOut("\n");
        }
        Result result;
        try (Signals signals =
            throttled ? Signals.tenthOfACore(running) : Signals.randomPauses(running, 8000, run)) {
          running.awaitOut("\n");
          Thread.sleep(random.nextInt(20_000));
          if (killed) {
            running.handle().destroyForcibly();
          }
          result = running.finish();
        }
        assertThat(result.err()).isEmpty();
        acknowledged.addAll(wholeLines(result));
        long written = Checks.numbers(trail).size() - calls;
        if (!killed) {
          assertThat(written).as("run " + run).isEqualTo(Checks.busyCalls(result.assertStatus(0)));
        }
        calls += written;
        kills += killed ? 1 : 0;
      }
    }

    System.out.printf(
        "%d stopped or throttled runs, %d of them killed, %d calls, %d of them acknowledged%n",
        SLOWED_RUNS, kills, calls, acknowledged.size());
    assertThat(Checks.dropped(trail)).isZero();
    assertAllAreIn(trail, acknowledged);
  }

  private static List<String> wholeLines(Result result) {
    return result.out().substring(0, result.out().lastIndexOf('\n') + 1).lines().toList();
  }

  private static void assertAllAreIn(Path trail, Set<String> acknowledged) {
    assertThat(acknowledged).isNotEmpty();
    Trails.lines(trail)
        .filter(line -> !line.contains("noise"))
        .map(Trails::parse)
        .forEach(r -> acknowledged.remove(r.at("/actor/id").asText() + " " + r.at("/detail/n")));
    assertThat(acknowledged).as("acknowledged and not in the trail").isEmpty();
    Checks.assertIntact(trail);
  }
}
