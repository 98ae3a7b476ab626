package dev.auditknot.it.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.capture.Reentrant;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.OnEachJdk;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

class ReentryIT {
  @OnEachJdk
  void captureReenteredWhileATinyRingIsFullNeitherHangsNorRunsAStrictMethod(
      Jdk jdk, @TempDir Path directory) {
    Jvm jvm =
        jdk.program(Reentrant.class, directory).agent("queue.capacity=2", "queue.max-wait=2m");

    Recording run = Recording.of(jvm, directory);

    int calls = Reentrant.THREADS * Reentrant.CALLS;
    assertThat(run.values("outer", "/detail"))
        .hasSize(calls)
        .containsOnly("{'name':'n','guarded':'[unreadable]','noisy':'z'}");
    assertThat(run.all("noise")).hasSize(calls);
    assertThat(run.events()).hasSize(2 * calls);
    assertThat(run.result().out()).contains("strict runs: 0");
    assertThat(run.result().err())
        .containsOnlyOnce("#getGuarded is strict")
        .containsOnlyOnce("#load is not recorded");
  }
}
