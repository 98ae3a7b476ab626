package dev.auditknot.agent.writer;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.trail.write.RetentionLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rotation, signatures and retention as time passes, and as the clock jumps. */
class TimeAndRetentionTest {
  private static final Instant START = Instant.parse("2026-03-01T09:00:00Z");
  private static final Duration DAY = Duration.ofDays(1);
  private static final RetentionLimits WEEK =
      new RetentionLimits(7 * DAY.toMillis(), Long.MAX_VALUE);

  @TempDir Path trail;

  @Test
  void eachDayHasItsSegmentAndIsPrunedOnceAllItsRecordsAreTooOld() throws IOException {
    try (Rig rig = rig(WEEK, START)) {
      for (int day = 0; day < 10; day++) {
        rig.queue(1).write().pass(DAY).write().keepHouse();
      }
      assertThat(rig.stop().warnings).isEmpty();
    }
    assertThat(Stored.verified(trail).numbers()).containsExactly(2, 3, 4, 5, 6, 7, 8, 9);
  }

  @Test
  void clockThatJumpsAheadGetsACheckpointFirstAndPrunesNothing() throws IOException {
    try (Rig rig = rig(WEEK, START)) {
      rig.queue(20).write().stepClock(Duration.ofHours(2)).queue(1).write();
      rig.stepClock(Duration.ofDays(400))
          .queue(1)
          .stepClock(Duration.ofDays(-400))
          .queue(1)
          .write();
      rig.stepClock(Duration.ofDays(400)).write().keepHouse().queue(1).write();
    }
    assertThat(Stored.verified(trail).numbers()).hasSize(24);
  }

  @Test
  void recordsWrittenWhileTheClockWasBehindAreNotPrunedEarly() throws IOException {
    Duration year = Duration.ofDays(365);
    try (Rig rig = rig(WEEK, START)) {
      rig.queue(1).write().pass(DAY).write();
      rig.pass(Duration.ofDays(5)).write().stepClock(year.negated()).queue(30).write().keepHouse();
      rig.stepClock(year).write().pass(Duration.ofDays(3)).write().keepHouse();
      assertThat(Stored.verified(trail).numbers()).hasSize(30).doesNotContain(0);

      rig.pass(Duration.ofDays(8)).write().keepHouse();
      assertThat(Stored.verified(trail).numbers()).isEmpty();
    }
  }

  @Test
  void restartAfterLongDowntimePrunesWhatExpiredMeanwhile() throws IOException {
    try (Rig rig = rig(WEEK, START)) {
      rig.queue(3).write();
    }
    try (Rig rig = rig(WEEK, START.plus(Duration.ofDays(8)))) {
      rig.write().keepHouse().stop();
    }
    assertThat(Stored.verified(trail).numbers()).isEmpty();
  }

  @Test
  void idleStreamIsPrunedOnceAndALiveOneIsLeftToItsOwner() throws IOException {
    try (Rig idle = rig(WEEK, START).queue(20).write();
        Rig live = rig(WEEK, START).queue(20).write();
        Rig pruner = rig(WEEK, START).write()) {
      idle.close();
      pruner.pass(Duration.ofDays(6)).write().keepHouse();
      assertThat(Stored.verified(trail).numbers()).hasSize(40);

      pruner.pass(Duration.ofDays(2)).write().keepHouse();
      assertThat(Stored.verified(trail).numbers()).hasSize(live.calls());

      pruner.pass(Duration.ofDays(30)).write().keepHouse();
      assertThat(Stored.verified(trail).withAction("auditknot.stop")).hasSize(1);
      assertThat(pruner.warnings).isEmpty();
    }
  }

  @Test
  void sizeLimitTakesTheOldestSegmentsFirst() throws IOException {
    long limit = 20 * 1024;
    try (Rig rig = rig(new RetentionLimits(Long.MAX_VALUE, limit), START)) {
      for (int i = 0; i < 30; i++) {
        rig.queue(10).write().keepHouse();
      }
      rig.write().keepHouse();
    }
    assertThat(Stored.verified(trail).numbers()).endsWith(299).isSorted().hasSizeBetween(50, 250);
    try (Stream<Path> files = Files.walk(trail)) {
      long bytes =
          files
              .filter(file -> file.getFileName().toString().matches("\\d+\\.jsonl(\\.zst)?"))
              .mapToLong(file -> file.toFile().length())
              .sum();
      assertThat(bytes).isBetween(limit - Rig.ROTATE_BYTES, limit + 1024);
    }
  }

  @Test
  void closingCheckpointSaysWhatItsSegmentPrunedAlsoAfterARestart() throws IOException {
    try (Rig rig = rig(WEEK, START)) {
      for (int day = 0; day < 10; day++) {
        rig.queue(1).write().pass(DAY).write().keepHouse();
      }
    }
    // The segment that is resumed here holds a retention record of the run before.
    try (Rig rig = rig(WEEK, START.plus(Duration.ofDays(10)))) {
      rig.queue(1).write().pass(DAY).write().queue(1).write().pass(DAY).write();
    }

    List<Long> claimed = new ArrayList<>();
    long inSegment = 0;
    for (JsonNode record : Stored.verified(trail).records()) {
      inSegment = Math.max(inSegment, record.at("/detail/through_seq").asLong());
      if (record.at("/detail/segment").isObject()) {
        assertThat(record.at("/detail/segment/pruned_through").asLong(-1)).isEqualTo(inSegment);
        claimed.add(inSegment);
        inSegment = 0;
      }
    }
    assertThat(claimed).startsWith(0L).endsWith(0L);
    assertThat(claimed.get(claimed.size() - 2)).isPositive();
  }

  private Rig rig(RetentionLimits limits, Instant start) {
    return new Rig(trail, new UnsyncedDisk(), limits, start);
  }
}
