package dev.auditknot.agent.writer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.SystemRecord;
import dev.auditknot.trail.write.RetentionLimits;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What counts as a stall, with the watch stepped by the test's own clock. */
class StallTest {
  private static final long MAX_WAIT_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final WriterState state = new WriterState(MAX_WAIT_NANOS);
  private final StallWatch watch = new StallWatch(state, MAX_WAIT_NANOS);
  private long nanos;

  @Test
  void writerThatHangsHasStalledAfterTheLongestWaitUntilItGetsOn() {
    run(Duration.ofMillis(4900));
    assertThat(state.patienceNanos()).isPositive();

    run(Duration.ofMillis(400));
    assertThat(state.patienceNanos()).isNotPositive();

    state.progressed();
    assertThat(state.patienceNanos()).isEqualTo(MAX_WAIT_NANOS);
  }

  @Test
  void pausesOfTheWholeProcessAreNoStall() {
    for (int pause = 0; pause < 50; pause++) {
      watch.look(nanos);
      nanos += TimeUnit.HOURS.toNanos(1);
    }

    assertThat(state.patienceNanos()).isGreaterThan(MAX_WAIT_NANOS / 2);
  }

  @Test
  void stepsAreProgressExceptInARoundThatKeepsFailing() {
    for (int second = 0; second < 20; second++) {
      state.stepped();
      run(Duration.ofSeconds(1));
    }
    assertThat(state.patienceNanos()).isPositive();

    state.setRetrying(true);
    for (int second = 0; second < 6; second++) {
      state.stepped();
      run(Duration.ofSeconds(1));
    }
    assertThat(state.patienceNanos()).isNotPositive();
  }

  @Test
  void exitThatCannotWaitForTheQueueCountsTheRestAndClosesTheStream(@TempDir Path trail)
      throws IOException {
    RetentionLimits none = new RetentionLimits(Long.MAX_VALUE, Long.MAX_VALUE);
    try (Rig rig = new Rig(trail, new UnsyncedDisk(), none, Instant.EPOCH)) {
      // With a note in it, the batch has no room for the last event.
      rig.inbox.notes.add(new SystemRecord(SystemAction.WEAVE, 0, Map.of()));
      rig.queue(1024).cutShort().stop();
      assertThat(rig.warnings).singleElement().asString().contains("dropped and counted");
    }

    Stored stored = Stored.verified(trail);
    assertThat(stored.dropped()).isPositive().isEqualTo(1024 - stored.numbers().size());
    assertThat(stored.withAction("auditknot.stop")).hasSize(1);
  }

  private void run(Duration time) {
    for (long until = nanos + time.toNanos(); nanos < until; ) {
      nanos += watch.look(nanos);
    }
  }
}
