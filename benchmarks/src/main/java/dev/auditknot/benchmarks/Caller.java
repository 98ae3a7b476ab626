package dev.auditknot.benchmarks;

import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import dev.auditknot.benchmarks.harness.Scores;
import dev.auditknot.benchmarks.harness.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** What a recorded call costs the thread that makes it: JMH on {@link Burst}. */
final class Caller implements Benchmark {
  @Override
  public List<Row> run(Effort effort) throws Exception {
    List<Row> rows = new ArrayList<>(compare(1, effort));
    rows.addAll(compare(4, effort));
    return rows;
  }

  private static List<Row> compare(int threads, Effort effort) throws Exception {
    String measure = "caller, " + threads + (threads == 1 ? " thread" : " threads");
    Scores mean = new Scores(measure + ": mean ns");
    Scores median = new Scores(measure + ": median ns");
    Scores p99 = new Scores(measure + ": p99 ns");
    Samples bytes = new Samples();
    Samples floor = new Samples();
    int bursts = effort.pick(1, 31);
    for (int round = 0; round < effort.rounds(); round++) {
      try (Run run = new Run(Contender.FLOOR)) {
        floor.add(Latency.nanosIn(fork(run, Contender.FLOOR, threads, bursts), "median"));
      }
      for (Contender contender : Scores.orderIn(round)) {
        try (Run run = new Run(contender)) {
          RunResult result = fork(run, contender, threads, bursts);
          run.check(2L * bursts * Burst.CALLS);
          mean.of(contender).add(Latency.nanosIn(result, "mean"));
          median.of(contender).add(Latency.nanosIn(result, "median"));
          p99.of(contender).add(Latency.nanosIn(result, "p99"));
          if (contender == Contender.AUDITKNOT) {
            bytes.add(bytesIn(result));
          }
        }
      }
    }
    List<Row> rows = new ArrayList<>(mean.rows(mean.lowestPeer(), Target.NONE));
    rows.addAll(median.rows(median.lowestPeer(), Target.NONE));
    rows.add(
        new Row(
            measure + ": median ns",
            median.of(Contender.AUDITKNOT),
            Contender.FLOOR.title(),
            floor,
            Target.atMost(1.3)));
    rows.addAll(p99.rows(p99.lowestPeer(), Target.NONE));
    rows.add(Row.limited(measure + ": bytes a call", bytes, 160));
    return rows;
  }

  /** What a call allocates, in the typical burst. */
  static double bytesIn(RunResult result) {
    Samples bursts = new Samples();
    for (IterationResult burst : result.getAggregatedResult().getIterationResults()) {
      bursts.add(Allocation.bytesIn(burst) / Burst.CALLS);
    }
    return bursts.median();
  }

  /** As many bursts warm up as are measured. */
  static RunResult fork(Run run, Contender contender, int threads, int bursts) throws IOException {
    Path log = run.directory().resolve("jmh.txt");
    try {
      return new Runner(
              new OptionsBuilder()
                  .include(Pattern.quote(Burst.class.getName()))
                  .param("contender", contender.name())
                  .param("directory", run.directory().toString())
                  .forks(1)
                  .jvmArgs(run.jvmOptions().toArray(String[]::new))
                  .threads(threads)
                  .warmupIterations(bursts)
                  .warmupBatchSize(Burst.CALLS / threads)
                  .measurementIterations(bursts)
                  .measurementBatchSize(Burst.CALLS / threads)
                  .addProfiler(Allocation.class)
                  .addProfiler(Latency.class)
                  .shouldFailOnError(true)
                  .output(log.toString())
                  .build())
          .runSingle();
    } catch (RunnerException e) {
      throw new IOException("JMH failed:\n" + Files.readString(log), e);
    }
  }
}
