package dev.auditknot.it.writing;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.load.Busy;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills a busy JVM again and again. The soak sets {@code -Dkills=200}. */
class KillIT {
  private static final int KILLS = Integer.getInteger("kills", 6);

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
        result
            .out()
            .substring(0, result.out().lastIndexOf('\n') + 1)
            .lines()
            .forEach(acknowledged::add);
      }
      Jdk.current().auditknot(directory, "verify", "--last=50000", "audit").assertStatus(0);
    }

    System.out.println(KILLS + " kills, " + acknowledged.size() + " acknowledged durable records");
    assertThat(acknowledged).isNotEmpty();
    Trails.lines(Checks.onlyStream(trail))
        .filter(line -> !line.contains("noise"))
        .map(Trails::parse)
        .forEach(r -> acknowledged.remove(r.at("/actor/id").asText() + " " + r.at("/detail/n")));
    assertThat(acknowledged).as("acknowledged and not in the trail").isEmpty();
    Checks.assertIntact(trail);
  }
}
