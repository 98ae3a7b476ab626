package dev.auditknot.it.writing;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.load.Troubles;
import com.acme.load.Worker;
import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShutdownIT {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "JDK_17, return, 0",
    "JDK_17, exit, 3",
    "JDK_17, signal, 143",
    "JDK_25, return, 0",
    "JDK_25, exit, 3",
    "JDK_25, signal, 143"
  })
  void callsOfASlowShutdownHookAreRecordedAndTheStreamIsClosed(Jdk jdk, String ending, int status) {
    try (Running program =
        jdk.program(Troubles.class, directory).agent().arguments("hook", ending).start()) {
      program.awaitOut("ready");
      if (ending.equals("signal")) {
        program.handle().destroy();
      }
      assertThat(program.finish().assertStatus(status).err()).isEmpty();
    }

    Path trail = directory.resolve("audit");
    assertThat(Checks.numbers(trail)).hasSize(5001);
    assertThat(Checks.actions(trail))
        .endsWith("load.call", "load.strict", "load.strict", "auditknot.stop");
    Checks.assertComplete(trail);
  }

  @Test
  void daemonThreadThatNeverStopsCallingDoesNotHoldUpTheExit() {
    Result result =
        Jdk.current().program(Troubles.class, directory).agent().arguments("daemon").run();

    assertThat(result.assertStatus(0).err()).hasLineCount(1).contains("while the JVM halts");
    Path trail = directory.resolve("audit");
    List<Long> numbers = Checks.numbers(trail);
    assertThat(numbers).hasSizeGreaterThanOrEqualTo(1000).endsWith(numbers.size() - 1L);
    Checks.assertComplete(trail);
  }

  @Test
  void writerStuckInAWriteDelaysCallersOnceRefusesStrictCallsAndLetsTheJvmExit() {
    // Standard error is a pipe that is open and never read; the warnings cannot get out either.
    String stuck = "mkfifo pipe && exec \"$@\" 2<>pipe";
    Jvm jvm = Jdk.current().program(Worker.class, directory).under("sh", "-c", stuck, "sh");
    try (Session worker =
        new Session(jvm.agent("output=stderr", "queue.capacity=50", "queue.max-wait=1s"))) {
      worker.run("async 5000");
      // A wait for each of these would take hours.
      worker.run("durable 20000");
      assertThat(worker.run("strict")).isEqualTo("refused 0");
      assertThat(worker.run("flush")).isEqualTo("false");

      JsonNode stats = worker.stats();
      assertThat(stats.get("healthy").asBoolean()).isFalse();
      assertThat(stats.get("dropped").asLong()).isGreaterThan(20_000);
      assertThat(
              stats.get("written").asLong()
                  + stats.get("dropped").asLong()
                  + stats.get("queued").asLong())
          .isEqualTo(25_001);
      worker.finish().assertStatus(0);
    }
  }
}
