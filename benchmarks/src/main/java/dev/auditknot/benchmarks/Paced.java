package dev.auditknot.benchmarks;

import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.contender.Recorder;
import dev.auditknot.benchmarks.harness.Child;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Scores;
import dev.auditknot.benchmarks.harness.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;

/**
 * What a call costs a thread that sleeps between calls, as an application's do, so that each finds
 * the caches cold. The code is compiled first. Each figure is over all timed calls of a round.
 */
final class Paced implements Benchmark {
  private static final int[] CALLS_A_SECOND = {100, 1_000, 10_000};
  private static final int[] SECONDS = {10, 4, 2};
  private static final int WARM_BURSTS = 50;
  private static final int BURST = 20_000;

  @Override
  public List<Row> run(Effort effort) throws Exception {
    List<Scores> scores = new ArrayList<>();
    int percent = effort.pick(5, 100);
    long calls = (long) WARM_BURSTS * BURST;
    for (int pace = 0; pace < SECONDS.length; pace++) {
      String measure = String.format(Locale.ROOT, "paced, %,d a second: ", CALLS_A_SECOND[pace]);
      scores.addAll(List.of(new Scores(measure + "median ns"), new Scores(measure + "p99 ns")));
      calls += calls(pace, percent);
    }
    for (int round = 0; round < effort.rounds(); round++) {
      for (Contender contender : Scores.orderIn(round)) {
        try (Run run = new Run(contender)) {
          double[] figures = run.measure(Paced.class, percent);
          run.check(calls);
          for (int i = 0; i < figures.length; i++) {
            scores.get(i).of(contender).add(figures[i]);
          }
        }
      }
    }
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < scores.size(); i++) {
      rows.addAll(
          scores.get(i).rows(scores.get(i).lowestPeer(), Target.atMost(i % 2 == 0 ? 0.7 : 1)));
    }
    return rows;
  }

  /** The measured JVM. */
  public static void main(String[] arguments) throws IOException {
    Recorder recorder = Contender.valueOf(arguments[0]).start(Path.of(arguments[1]));
    for (int burst = 1; burst <= WARM_BURSTS; burst++) {
      time(recorder, BURST, 0);
      recorder.drain((long) burst * BURST);
    }
    double[] figures = new double[2 * SECONDS.length];
    for (int pace = 0; pace < SECONDS.length; pace++) {
      long[] nanos =
          time(
              recorder,
              calls(pace, Integer.parseInt(arguments[2])),
              1_000_000_000L / CALLS_A_SECOND[pace]);
      Arrays.sort(nanos);
      figures[2 * pace] = (double) nanos[nanos.length / 2];
      figures[2 * pace + 1] = (double) nanos[nanos.length * 99 / 100];
    }
    recorder.finish();
    Child.report(figures);
  }

  private static int calls(int pace, int percent) {
    return CALLS_A_SECOND[pace] * SECONDS[pace] * percent / 100;
  }

  private static long[] time(Recorder recorder, int calls, long pauseNanos) {
    long[] nanos = new long[calls];
    long due = System.nanoTime();
    for (int number = 0; number < calls; number++) {
      due += pauseNanos;
      // A late call still sleeps, so that none comes in a burst.
      LockSupport.parkNanos(Math.max(pauseNanos / 10, due - System.nanoTime()));
      nanos[number] = timeOne(recorder, number);
    }
    return nanos;
  }

  /** A method of its own, so that it is compiled however few rounds the loop makes. */
  private static long timeOne(Recorder recorder, int number) {
    long start = System.nanoTime();
    recorder.call(number);
    return System.nanoTime() - start;
  }
}
