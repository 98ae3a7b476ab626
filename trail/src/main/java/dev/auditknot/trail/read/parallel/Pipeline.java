package dev.auditknot.trail.read.parallel;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Scans files on all workers, and gives the results to one thread in the files' order. */
public final class Pipeline implements Closeable {
  /** Up to this many stored bytes, one thread reads them. */
  public static final int SMALL_BYTES = 1 << 20;

  /** What a file counts as at the least. */
  public static final int FILE_BYTES = 64 * 1024;

  private static final int SMALL_BLOCK_BYTES = 16 * 1024;

  private final Schedule schedule;
  private final List<Future<?>> workers;

  /** Does all the work on the caller's thread, where that is less than handing it over. */
  private final @Nullable Worker alone;

  /** The inputs stay the caller's to close, after this. */
  public Pipeline(
      List<Input> inputs,
      Workers threads,
      Supplier<BlockScanner> scanners,
      LongConsumer onBytesRead) {
    schedule = new Schedule(inputs);
    boolean small =
        inputs.size() <= SMALL_BYTES / FILE_BYTES
            && inputs.stream().mapToLong(Input::size).sum() <= SMALL_BYTES;
    alone = small ? new Worker(schedule, scanners.get(), onBytesRead, SMALL_BLOCK_BYTES) : null;
    workers =
        small ? List.of() : threads.startEach(() -> Worker.run(schedule, scanners, onBytesRead));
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
      if (alone != null) {
        alone.serve(requireNonNull(schedule.claim()));
      }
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
