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
import java.util.List;

/**
 * Records a second from one thread that calls flat out, until all is on disk. Auditknot has its
 * default options: it chains, signs, syncs, rotates and compresses. The peers sync once, at the
 * end.
 */
final class Sustained implements Benchmark {
  @Override
  public List<Row> run(Effort effort) throws Exception {
    Scores rates = new Scores("sustained: records a second");
    int calls = effort.pick(50_000, 3_000_000);
    for (int round = 0; round < effort.rounds(); round++) {
      for (Contender contender : Scores.orderIn(round)) {
        try (Run run = new Run(contender)) {
          rates.of(contender).add(run.measure(Sustained.class, calls)[0]);
          run.check(warmUp(calls) + (long) calls);
        }
      }
    }
    return rates.rows(Contender.LOG4J, Target.atLeast(1));
  }

  /** The measured JVM. */
  public static void main(String[] arguments) throws IOException {
    Recorder recorder = Contender.valueOf(arguments[0]).start(Path.of(arguments[1]));
    int calls = Integer.parseInt(arguments[2]);
    call(recorder, warmUp(calls));
    recorder.drain(warmUp(calls));

    long start = System.nanoTime();
    call(recorder, calls);
    recorder.finish();
    Child.report(calls * 1e9 / (System.nanoTime() - start));
  }

  private static int warmUp(int calls) {
    return calls / 2;
  }

  private static void call(Recorder recorder, int times) {
    for (int number = 0; number < times; number++) {
      recorder.call(number);
    }
  }
}
