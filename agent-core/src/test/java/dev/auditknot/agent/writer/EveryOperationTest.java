package dev.auditknot.agent.writer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.auditknot.agent.writer.FaultyDisk.Stop;
import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.RetentionLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Breaks each file operation, in turn, of a run that rotates, changes key, prunes and restarts. */
class EveryOperationTest {
  private static final Instant START = Instant.parse("2026-03-01T09:00:00Z");
  private static final RetentionLimits KEEP_ALL =
      new RetentionLimits(Long.MAX_VALUE, Long.MAX_VALUE);
  private static final RetentionLimits TEN_MINUTES = new RetentionLimits(600_000, Long.MAX_VALUE);
  private static final Duration KEY_INTERVAL = Duration.ofMillis(Rig.KEY_INTERVAL_MILLIS);

  private static final List<Consumer<Rig>> FIRST_RUN =
      List.of(
          rig -> rig.queue(3).queueDurable().write(),
          rig -> rig.queue(12).queueDurable().write(),
          Rig::keepHouse,
          rig -> rig.pass(KEY_INTERVAL).queue(2).write(),
          rig -> rig.queueDurable().queue(10).queueDurable().write(),
          Rig::keepHouse,
          rig -> rig.queueDurable().write(),
          Rig::stop);
  private static final List<Consumer<Rig>> SECOND_RUN =
      List.of(rig -> rig.queue(1).queueDurable().write(), Rig::stop);

  @TempDir Path scratch;

  @Test
  void stoppedAtAnyOperationTheTrailRestartsVerifiesAndKeepsEveryAcknowledgedRecord()
      throws IOException {
    List<String> operations = operationsOfCleanRun();
    for (int at = 0; at <= operations.size(); at++) {
      Path directory = Files.createTempDirectory(scratch, "run");
      FaultyDisk disk = new FaultyDisk(directory);
      disk.failAt(at, Integer.MAX_VALUE);
      Set<Long> acknowledged = new TreeSet<>();
      for (List<Consumer<Rig>> run : List.of(FIRST_RUN, SECOND_RUN)) {
        try (Rig rig = rig(directory, disk, TEN_MINUTES, run == FIRST_RUN ? 0 : 1)) {
          run.stream().takeWhile(step -> !disk.hasFailed()).forEach(step -> step.accept(rig));
          rig.tickets.values().stream()
              .map(SyncTicket::result)
              .filter(seq -> seq > 0)
              .forEach(acknowledged::add);
        }
      }
      for (Stop stop : Stop.values()) {
        String where = stop + " at operation " + at + " of " + operations;
        assertThatCode(() -> restartAfter(disk, stop, acknowledged))
            .as(where)
            .doesNotThrowAnyException();
      }
    }
  }

  @ParameterizedTest(name = "{0} failures in a row, evicting {1}")
  @CsvSource({"1, false", "1, true", "3, false"})
  void afterAnyOperationFailsTheWriterGoesOnAndEveryCallIsWrittenOrCounted(
      int failures, boolean evicts) throws IOException {
    List<String> operations = operationsOfCleanRun();
    for (int at = 0; at < operations.size(); at++) {
      if (evicts && !operations.get(at).startsWith("sync ")) {
        continue;
      }
      Path directory = Files.createTempDirectory(scratch, "run");
      FaultyDisk disk = new FaultyDisk(directory);
      disk.failAt(at, failures);
      if (evicts) {
        disk.evictOnFailedSync();
      }
      try (Rig rig = rig(directory, disk, KEEP_ALL, 0)) {
        for (Consumer<Rig> step : FIRST_RUN) {
          step.accept(rig);
        }
        assertThatCode(() -> expectAllAccountedFor(disk, rig, !evicts && failures == 1))
            .as("operation %d of %s; warnings %s", at, disk.operations(), rig.warnings)
            .doesNotThrowAnyException();
      }
    }
  }

  private List<String> operationsOfCleanRun() throws IOException {
    Path directory = Files.createTempDirectory(scratch, "clean");
    FaultyDisk disk = new FaultyDisk(directory);
    for (List<Consumer<Rig>> run : List.of(FIRST_RUN, SECOND_RUN)) {
      try (Rig rig = rig(directory, disk, TEN_MINUTES, run == FIRST_RUN ? 0 : 1)) {
        run.forEach(step -> step.accept(rig));
        assertThat(rig.warnings).isEmpty();
      }
    }
    Stored stored = Stored.verified(directory.resolve("audit"));
    assertThat(stored.prunedThrough()).as("the run prunes").isPositive();
    assertThat(disk.operations())
        .filteredOn(name -> name.matches("rename.*zst"))
        .hasSizeGreaterThan(1);
    assertThat(disk.operations())
        .filteredOn(name -> name.matches("delete.*key"))
        .hasSizeGreaterThan(4);
    return disk.operations();
  }

  private void restartAfter(FaultyDisk disk, Stop stop, Set<Long> acknowledged) throws IOException {
    Path directory = Files.createTempDirectory(scratch, "restart");
    disk.copyTo(directory, stop);
    Path trail = directory.resolve("audit");
    if (!acknowledged.isEmpty()) {
      Stored.verified(trail);
    }
    try (Rig rig = rig(directory, new UnsyncedDisk(), KEEP_ALL, 2)) {
      assertThat(rig.write().keepHouse().stop().warnings).isEmpty();
    }
    Stored stored = Stored.verified(trail);
    assertThat(stored.report().streams()).hasSize(1);
    assertThat(stored.report().complete()).isTrue();
    assertThat(stored.withAction("test.call").stream().map(record -> record.get("seq").asLong()))
        .containsAll(acknowledged.stream().filter(seq -> seq > stored.prunedThrough()).toList());
    try (Stream<Path> files = Files.walk(trail)) {
      List<String> names =
          files.map(Path::toString).filter(name -> !name.contains(".tmp-")).toList();
      assertThat(names).filteredOn(name -> name.endsWith(".key")).hasSize(1);
      assertThat(names).filteredOn(name -> name.matches(".*\\d\\.jsonl")).hasSize(1);
      assertThat(names).noneMatch(name -> name.matches(".*\\.(tmp|pending)"));
    }
  }

  /** Looks at what a power cut leaves, which shows a sync that was wrongly trusted. */
  private void expectAllAccountedFor(FaultyDisk disk, Rig rig, boolean lossless)
      throws IOException {
    Path directory = Files.createTempDirectory(scratch, "cut");
    disk.copyTo(directory, Stop.POWER_CUT);
    Stored stored = Stored.verified(directory.resolve("audit"));
    assertThat(stored.numbers()).isSorted().doesNotHaveDuplicates();
    assertThat(stored.numbers().size() + stored.dropped()).isEqualTo(rig.calls());
    assertThat(rig.inbox.written).isEqualTo(stored.numbers().size());
    assertThat(rig.inbox.dropped()).isEqualTo(stored.dropped());
    rig.tickets.forEach(
        (number, ticket) -> {
          assertThat(ticket.result()).isNotEqualTo(SyncTicket.WAITING);
          assertThat(ticket.result() == 0 || stored.numbers().contains(number)).isTrue();
        });
    if (lossless) {
      assertThat(stored.dropped()).isZero();
    }
  }

  private static Rig rig(Path directory, Disk disk, RetentionLimits limits, int run) {
    return new Rig(directory.resolve("audit"), disk, limits, START.plusSeconds(run * 1000L));
  }
}
