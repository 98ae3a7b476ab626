package dev.auditknot.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import dev.auditknot.benchmarks.harness.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Everyday commands on a year's trail against the same on a day's, under {@code -Xmx128m} and
 * {@code ulimit -n 1024}, JVM start included. It needs Bash.
 */
final class Year implements Benchmark {
  private static final long END_MILLIS = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
  private static final int POD_EVERY_KEYS = 12;
  private static final String QUERY = "query --since 2025-12-31 --until 2026-01-01";

  @Override
  public List<Row> run(Effort effort) throws Exception {
    List<Row> rows = new ArrayList<>();
    int days = effort.pick(2, 375);
    rows.addAll(measure("one stream", days, 0, effort));
    rows.addAll(measure("pods of 3 hours", days, POD_EVERY_KEYS, effort));
    rows.addAll(measure("pods of 15 minutes", days, 1, effort));
    return rows;
  }

  /** A pod starts every three hours, and lives for so many keys; with 0 there is one stream. */
  private static List<Row> measure(String kind, int days, int keysAPod, Effort effort)
      throws Exception {
    List<Row> rows = new ArrayList<>();
    try (Run run = new Run(Contender.AUDITKNOT)) {
      Path year = write(run.directory().resolve("year"), days, keysAPod);
      Path day = write(run.directory().resolve("day"), 1, keysAPod);
      int aDay =
          PastStream.KEYS_A_DAY
              * PastStream.RECORDS_A_KEY
              * (keysAPod == 0 ? POD_EVERY_KEYS : keysAPod)
              / POD_EVERY_KEYS;
      for (String command : List.of("tail -n 1", "verify --last 100", QUERY)) {
        Samples ours = new Samples();
        Samples theirs = new Samples();
        for (int round = 0; round < effort.pick(1, 5); round++) {
          ours.add(millis(command, year, aDay));
          theirs.add(millis(command, day, aDay));
        }
        String name = command.equals(QUERY) ? "query for a day" : command;
        rows.add(
            new Row(
                "year, " + kind + ": " + name + ", ms",
                ours,
                "a day's trail",
                theirs,
                Target.atMost(5)));
      }
      rows.add(Row.limited("year, " + kind + ": tail -f, idle % of a core", idle(year, effort), 1));
    }
    return rows;
  }

  private static Path write(Path trail, int days, int keysAPod) throws IOException {
    int all = days * PastStream.KEYS_A_DAY;
    for (int keys = all; keys > 0; keys -= keysAPod == 0 ? all : POD_EVERY_KEYS) {
      PastStream.write(
          trail, END_MILLIS - keys * PastStream.KEY_MILLIS, keysAPod == 0 ? all : keysAPod);
    }
    // No stream of the past has just been written.
    try (Stream<Path> files = Files.walk(trail)) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, FileTime.fromMillis(END_MILLIS));
      }
    }
    return trail;
  }

  private static double millis(String command, Path trail, long recordsADay) throws Exception {
    long start = System.nanoTime();
    Process process = start(command, trail);
    long lines = process.inputReader(UTF_8).lines().count();
    long expected = command.equals(QUERY) ? recordsADay : 1;
    if (process.waitFor() != 0 || (lines != expected && !command.startsWith("verify"))) {
      throw new IOException(command + " failed, or printed " + lines + " lines");
    }
    return (System.nanoTime() - start) / 1e6;
  }

  private static Samples idle(Path trail, Effort effort) throws Exception {
    Samples percent = new Samples();
    int millis = effort.pick(200, 10_000);
    Process tail = start("tail -n 1 -f", trail);
    try {
      if (tail.inputReader(UTF_8).readLine() == null) {
        throw new IOException("tail -f printed nothing");
      }
      // The JIT's queue is part of the first reading.
      Thread.sleep(millis);
      for (int round = 0; round < effort.rounds(); round++) {
        Duration before = tail.info().totalCpuDuration().orElseThrow();
        Thread.sleep(millis);
        percent.add(
            100.0 * tail.info().totalCpuDuration().orElseThrow().minus(before).toMillis() / millis);
      }
      return percent;
    } finally {
      tail.destroyForcibly().waitFor();
    }
  }

  private static Process start(String command, Path trail) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String script =
        "ulimit -n 1024; exec \"$0\" -Xmx128m -jar agent/target/auditknot.jar "
            + command
            + " \"$1\"";
    return new ProcessBuilder("bash", "-c", script, java, trail.toString())
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }
}
