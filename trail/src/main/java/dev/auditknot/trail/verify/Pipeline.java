package dev.auditknot.trail.verify;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Future;

/** Scans files on all workers, and gives the results to one thread in the files' order. */
final class Pipeline implements Closeable {
  private final Schedule schedule;
  private final List<Future<?>> workers;

  /** Takes runs with the place before their block's first line. */
  interface Visitor {
    void visit(Run run, Place block) throws BrokenException, IOException;
  }

  /** What was in a file besides its records. */
  record Rest(long lines, Skipped skipped, Scanned.End end) {}

  /** The inputs stay the caller's to close, after this. */
  Pipeline(List<Input> inputs, Job job) {
    schedule = new Schedule(inputs);
    workers = job.workers().startEach(() -> Worker.run(schedule, job));
  }

  /** Goes through the next file, which the caller names. */
  Rest read(Input input, Visitor visitor) throws BrokenException, IOException {
    long linesBefore = 0;
    Skipped skipped = Skipped.NONE;
    Scanned scanned = next();
    for (; scanned instanceof Scanned.Lines block; scanned = next()) {
      Place place = new Place(input.file(), linesBefore);
      for (Run run : block.runs()) {
        visitor.visit(run, place);
      }
      if (block.fault() != null) {
        String reason = String.valueOf(block.fault().getMessage());
        throw place.plus(block.lines()).broken(Break.Kind.RECORD, 0, reason);
      }
      skipped = skipped.plus(block.skipped(), linesBefore);
      linesBefore += block.lines();
    }
    return new Rest(linesBefore, skipped, (Scanned.End) scanned);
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

  private Scanned next() throws IOException {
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
