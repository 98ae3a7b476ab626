package dev.auditknot.benchmarks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.contender.Recorder;
import dev.auditknot.benchmarks.harness.Child;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import dev.auditknot.benchmarks.harness.Target;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** Durable calls from many threads, which share syncs, against a sync for each record. */
final class Durable implements Benchmark {
  private static final int THREADS = 64;

  /** About as long as the ledger's record. */
  private static final byte[] LINE = ("x".repeat(470) + "\n").getBytes(US_ASCII);

  @Override
  public List<Row> run(Effort effort) throws Exception {
    Samples shared = new Samples();
    Samples oneByOne = new Samples();
    Samples bare = new Samples();
    int millis = effort.pick(300, 2000);
    for (int round = 0; round < effort.rounds(); round++) {
      try (Run run = new Run(Contender.AUDITKNOT, "delivery=durable")) {
        double[] figures = run.measure(Durable.class, millis);
        shared.add(figures[0]);
        run.check((long) figures[1]);
        oneByOne.add(appendAndSync(run.directory().resolve("one-by-one"), millis));
        bare.add(
            BareGroupCommit.recordsPerSecond(
                run.directory().resolve("bare"), THREADS, LINE.length, millis));
      }
    }
    String measure = "durable, " + THREADS + " threads: records a second";
    return List.of(
        new Row(measure, shared, "a sync a record", oneByOne, Target.atLeast(15)),
        new Row(measure, shared, "bare group commit", bare, Target.NONE));
  }

  /** One thread is its best case: more would only queue for the file. */
  private static double appendAndSync(Path path, int millis) throws IOException {
    try (FileChannel file =
        FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
      long start = System.nanoTime();
      long records = 0;
      while (System.nanoTime() - start < millis * 1_000_000L) {
        file.write(ByteBuffer.wrap(LINE));
        file.force(false);
        records++;
      }
      return records * 1e9 / (System.nanoTime() - start);
    }
  }

  /**
   * The measured JVM. It warms up for as long as it measures, and reports the rate and all calls.
   */
  public static void main(String[] arguments) throws InterruptedException {
    Recorder recorder = Contender.valueOf(arguments[0]).start(Path.of(arguments[1]));
    int millis = Integer.parseInt(arguments[2]);
    LongAdder returned = new LongAdder();
    AtomicBoolean stop = new AtomicBoolean();
    Runnable caller =
        () -> {
          for (int number = 0; !stop.get(); number++) {
            recorder.call(number);
            returned.increment();
          }
        };
    List<Thread> threads = Stream.generate(() -> new Thread(caller)).limit(THREADS).toList();
    threads.forEach(Thread::start);

    Thread.sleep(millis);
    long start = System.nanoTime();
    long before = returned.sum();
    Thread.sleep(millis);
    double rate = (returned.sum() - before) * 1e9 / (System.nanoTime() - start);

    stop.set(true);
    for (Thread thread : threads) {
      thread.join();
    }
    Child.report(rate, returned.doubleValue());
  }
}
