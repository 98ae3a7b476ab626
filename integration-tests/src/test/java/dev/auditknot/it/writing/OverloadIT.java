package dev.auditknot.it.writing;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.load.Troubles;
import com.acme.load.Worker;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A ring that is too small, and a JVM that is out of heap or stack. */
@Slow
class OverloadIT {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"queue.capacity=16", "queue.max-bytes=64KB"})
  void underDropWrittenPlusDroppedEqualsCalls(String limit) {
    Result result = worker(limit, "queue.overflow=drop").arguments("threads 4 0 20000").run();

    assertThat(result.assertStatus(0).err()).hasLineCount(1).contains("dropped and counted");
    assertThat(Checks.dropped(trail()))
        .isPositive()
        .isEqualTo(80_000 - Checks.numbers(trail()).size());
    assertThat(Trails.records(trail(), "auditknot.gap").get(0).get("detail").fieldNames())
        .toIterable()
        .containsExactly("count", "reason", "from_ts", "to_ts");
    Checks.assertIntact(trail());
    Checks.verify(trail(), "--strict").assertStatus(1);
  }

  @OnEachJdk
  void fullRingMakesCallersWaitAndKeepsTheirInterruptStatus(Jdk jdk) {
    Result result =
        jdk.program(Worker.class, directory)
            .agent("queue.capacity=1", "queue.max-wait=60s")
            .arguments(
                "durable 1",
                "interrupt",
                "async 500",
                "durable 3",
                "strict",
                "flush",
                "interrupted")
            .run();

    assertThat(result.assertQuiet().out()).contains("done 5 ran 1", "done 6 true", "done 7 true");
    assertThat(Checks.numbers(trail())).hasSize(504).isSorted();
    Checks.assertComplete(trail());
  }

  @Test
  void virtualThreadsInsideSynchronizedOnOneCarrierFinish() {
    Result result =
        Jdk.JDK_25
            .program(Troubles.class, directory)
            .options(
                "-Djdk.virtualThreadScheduler.parallelism=1",
                "-Djdk.virtualThreadScheduler.maxPoolSize=1")
            .agent("queue.capacity=2", "queue.max-wait=60s")
            .arguments("virtual")
            .run();

    assertThat(result.assertQuiet().out()).contains("true");
    assertThat(Checks.numbers(trail())).hasSize(1000);
  }

  @OnEachJdk
  void writerRecoversFromAnOutOfMemoryError(Jdk jdk) throws IOException {
    Result result =
        jdk.program(Troubles.class, directory)
            .options("-Xmx32m")
            .agent("output=stdout", "queue.max-wait=60s")
            .arguments("heap")
            .run();

    assertThat(result.assertStatus(0).err()).contains("records are being written again");
    Path records = Checks.saveRecords(result.out(), directory.resolve("records"));
    assertThat(Checks.numbers(records)).hasSize(3002).isSorted().doesNotHaveDuplicates();
    Checks.assertComplete(Files.writeString(directory.resolve("captured.log"), result.out()));
  }

  @OnEachJdk
  void callsAtTheEndOfTheStackAreWrittenOrCountedAndLeaveTheRingWorking(Jdk jdk) {
    Result result =
        jdk.program(Troubles.class, directory).agent("queue.max-wait=60s").arguments("stack").run();

    String[] answer = result.assertStatus(0).out().strip().split(" ");
    assertThat(answer[1]).as("flushed").isEqualTo("true");
    assertThat(Checks.numbers(trail())).hasSize(2);
    assertThat(Trails.records(trail(), "load.deep").size() + Checks.dropped(trail()))
        .isGreaterThanOrEqualTo(Long.parseLong(answer[0]));
    Checks.assertIntact(trail());
  }

  private Jvm worker(String... options) {
    return Jdk.current().program(Worker.class, directory).agent(options);
  }

  private Path trail() {
    return directory.resolve("audit");
  }
}
