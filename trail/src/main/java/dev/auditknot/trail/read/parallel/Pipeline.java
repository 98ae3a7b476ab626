package dev.auditknot.trail.read.parallel;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** Scans files on all workers, and gives the results to one thread in the files' order. */
public final class Pipeline implements Closeable {
  private final Schedule schedule;
  private final List<Future<?>> workers;

  /** The inputs stay the caller's to close, after this. */
  public Pipeline(
      List<Input> inputs,
      Workers threads,
      Supplier<BlockScanner> scanners,
      LongConsumer onBytesRead) {
    schedule = new Schedule(inputs);
    workers = threads.startEach(() -> Worker.run(schedule, scanners, onBytesRead));
  }

  /** Waits for the workers: none may be inside a native decoder when its input is closed. */
  @Override
  public void close() throws IOException {
    schedule.close();
    boolean interrupted = Thread.interrupted();
    try {
      for (Future<?> worker : workers) {
        Workers.await(worker);
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Each file's blocks, then its end. */
  public Scanned next() throws IOException {
    try {
      Future<Scanned> result = schedule.next();
      if (result == null) {
        throw new IllegalStateException("a worker has failed");
      }
      Scanned scanned = Workers.await(result);
      schedule.weigh(-scanned.weight());
      return scanned;
    } catch (InterruptedException e) {
      throw Workers.interrupted();
    }
  }
}
