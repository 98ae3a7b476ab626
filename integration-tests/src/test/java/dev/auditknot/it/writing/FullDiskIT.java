package dev.auditknot.it.writing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.load.Worker;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Slow;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real file system of 2 MB, mounted for the one JVM, and a real limit on a file's size. */
@Slow
class FullDiskIT {
  private static final String MOUNT = "mkdir -p disk && mount -t tmpfs -o size=2m tmpfs disk";

  @TempDir Path directory;

  @OnEachJdk
  void writerWarnsDropsRefusesStrictCallsAndRecoversWhenSpaceReturns(Jdk jdk) {
    try (Session worker =
        new Session(onSmallDisk(jdk, "queue.capacity=100", "queue.max-wait=2s"))) {
      worker.run("durable 10");
      assertThat(worker.run("fill")).isEqualTo("full");
      worker.run("async 2000");
      assertThat(worker.run("strict")).isEqualTo("refused 0");
      assertThat(worker.run("flush")).isEqualTo("false");
      assertThat(worker.stats().get("healthy").asBoolean()).isFalse();

      worker.run("free");
      await().atMost(Duration.ofMinutes(1)).until(() -> worker.run("flush").equals("true"));
      assertThat(worker.run("strict")).isEqualTo("ran 1");
      assertThat(worker.stats().get("healthy").asBoolean()).isTrue();
      assertThat(worker.finish().assertStatus(0).err())
          .containsOnlyOnce("No space left on device")
          .contains("being written again");
    }

    // The refused strict call is one of the dropped.
    assertThat(Checks.dropped(trail()))
        .isPositive()
        .isEqualTo(2011 - Checks.numbers(trail()).size());
    assertThat(Checks.actions(Checks.onlyStream(trail()))).endsWith("auditknot.stop");
    Checks.assertIntact(trail());
  }

  @Test
  void diskThatTheTrailFillsIsWarnedOfFirstAndStillTakesTheGapAtExit() {
    Jvm worker = onSmallDisk(Jdk.current(), "queue.capacity=500", "queue.max-wait=2s");
    Result result = worker.arguments("async 20000").run().assertStatus(0);

    assertThat(result.err())
        .containsSubsequence("KB are free", "No space left on device", "at exit");
    assertThat(result.err().lines()).hasSizeLessThan(6);
    assertThat(Checks.dropped(trail()))
        .isPositive()
        .isEqualTo(20_000 - Checks.numbers(trail()).size());
    assertThat(Checks.actions(Checks.onlyStream(trail())))
        .endsWith("auditknot.gap", "auditknot.stop");
    Checks.assertIntact(trail());
  }

  @Test
  void retentionMakesRoomOnADiskThatIsAlreadyFull() {
    Jvm jvm =
        onSmallDisk(
            Jdk.current(),
            "rotate.size=64KB",
            "compress=none",
            "retention.max-age=3s",
            "queue.max-wait=60s");
    try (Session worker = new Session(jvm)) {
      worker.run("async 2000");
      worker.run("flush");
      assertThat(worker.run("fill")).isEqualTo("full");
      worker.run("async 200");
      assertThat(worker.run("flush")).isEqualTo("true");
      worker.finish().assertStatus(0);
    }
    assertThat(Checks.numbers(trail())).endsWith(2199L).doesNotContain(0L);
    Checks.assertComplete(trail());
  }

  @Test
  void underAFileSizeLimitWrittenPlusDroppedEqualsCalls() {
    Project.requirePrograms("prlimit");
    Jdk.current()
        .program(Worker.class, directory)
        .under("prlimit", "--fsize=100000")
        .agent("queue.capacity=100", "queue.max-wait=2s")
        .arguments("async 3000")
        .run()
        .assertStatus(0);

    assertThat(Checks.dropped(trail()))
        .isPositive()
        .isEqualTo(3000 - Checks.numbers(trail()).size());
    Checks.assertIntact(trail());
  }

  private Jvm onSmallDisk(Jdk jdk, String... options) {
    Project.require(
        Running.shell(directory, "unshare -rm sh -c '" + MOUNT + "'").status() == 0,
        "unshare, and the right to mount in a namespace");
    String script = MOUNT + " && \"$@\"; status=$?; cp -R disk/audit audit; exit $status";
    return jdk.program(Worker.class, directory)
        .under("unshare", "-rm", "sh", "-c", script, "sh")
        .environment("AUDITKNOT_DIR", "disk/audit")
        .agent(options);
  }

  private Path trail() {
    return directory.resolve("audit");
  }
}
