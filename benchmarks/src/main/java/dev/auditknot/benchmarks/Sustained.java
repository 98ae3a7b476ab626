package dev.auditknot.benchmarks;

import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.contender.Recorder;
import dev.auditknot.benchmarks.harness.Child;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import dev.auditknot.benchmarks.harness.Scores;
import dev.auditknot.benchmarks.harness.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Records a second from one thread that calls flat out, until all is on disk. Auditknot has its
 * default options: it chains, signs, syncs, rotates and compresses. The peers sync once, at the
 * end.
 */
final class Sustained implements Benchmark {
  private static final String MEASURE = "sustained: records a second";
  private static final String WRITER = "auditknot-writer";

  @Override
  public List<Row> run(Effort effort) throws Exception {
    Scores rates = new Scores(MEASURE);
    Samples bytes = new Samples();

    int calls = effort.pick(50_000, 3_000_000);
    for (int round = 0; round < effort.pick(1, 9); round++) {
      for (Contender contender : Scores.orderIn(round)) {
        try (Run run = new Run(contender)) {
          double[] figures = run.measure(Sustained.class, calls);
          run.check(warmUp(calls) + (long) calls);
          rates.of(contender).add(figures[0]);
          if (contender == Contender.AUDITKNOT) {
            bytes.add(figures[1]);
          }
        }
      }
    }
    List<Row> rows = new ArrayList<>(rates.rows(rates.highestPeer(), Target.atLeast(1.1)));

    // Batches and signatures allocate. One object for each record would make it 16 or more.
    rows.add(Row.limited("sustained: writer's bytes a record", bytes, 8));
    return rows;
  }

  /** The measured JVM. */
  public static void main(String[] arguments) throws IOException {
    Recorder recorder = Contender.valueOf(arguments[0]).start(Path.of(arguments[1]));
    int calls = Integer.parseInt(arguments[2]);
    call(recorder, warmUp(calls));
    recorder.drain(warmUp(calls));

    long allocated = Allocation.ofThread(WRITER);
    long start = System.nanoTime();
    call(recorder, calls);
    recorder.finish();
    double rate = calls * 1e9 / (System.nanoTime() - start);
    Child.report(rate, (Allocation.ofThread(WRITER) - allocated) / (double) calls);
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
