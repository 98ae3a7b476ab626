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
    Scores nanos = new Scores(measure + ": ns a call");
    Scores bytes = new Scores(measure + ": bytes a call");
    int bursts = effort.pick(1, 11);
    for (int round = 0; round < effort.rounds(); round++) {
      for (Contender contender : Scores.orderIn(round)) {
        try (Run run = new Run(contender)) {
          RunResult result = fork(run, contender, threads, bursts);
          run.check(2L * bursts * Burst.CALLS);

          Samples burstNanos = new Samples();
          Samples burstBytes = new Samples();
          for (IterationResult burst : result.getAggregatedResult().getIterationResults()) {
            // JMH gives the mean of the threads' times for their shares.
            burstNanos.add(burst.getPrimaryResult().getScore() * threads / Burst.CALLS);
            burstBytes.add(Allocation.bytesIn(burst) / Burst.CALLS);
          }
          nanos.of(contender).add(burstNanos.median());
          bytes.of(contender).add(burstBytes.median());
        }
      }
    }
    List<Row> rows = new ArrayList<>(nanos.rows(nanos.lowestPeer(), Target.atMost(0.5)));
    rows.addAll(bytes.rows(bytes.lowestPeer(), Target.NONE));
    return rows;
  }

  /** As many bursts warm up as are measured. */
  private static RunResult fork(Run run, Contender contender, int threads, int bursts)
      throws IOException {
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
                  .shouldFailOnError(true)
                  .output(log.toString())
                  .build())
          .runSingle();
    } catch (RunnerException e) {
      throw new IOException("JMH failed:\n" + Files.readString(log), e);
    }
  }
}
