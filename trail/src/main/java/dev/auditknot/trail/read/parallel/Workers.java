package dev.auditknot.trail.read.parallel;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.function.IOConsumer;

/** The threads of one verification: one a core, as far as the heap has room for their blocks. */
public final class Workers implements AutoCloseable {
  /** What a worker holds at worst, on lines of the greatest length. */
  private static final long HEAP_BYTES_EACH = 16L << 20;

  private final int count;
  private final ExecutorService scanning = Executors.newCachedThreadPool(Workers::daemon);
  private final ExecutorService checking;

  public Workers() {
    Runtime runtime = Runtime.getRuntime();
    count =
        (int)
            Math.max(
                1, Math.min(runtime.availableProcessors(), runtime.maxMemory() / HEAP_BYTES_EACH));
    checking =
        new ThreadPoolExecutor(
            count,
            count,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(2 * count),
            Workers::daemon,
            new ThreadPoolExecutor.CallerRunsPolicy());
  }

  /** Runs the loop once on each worker. */
  List<Future<?>> startEach(Runnable loop) {
    List<Future<?>> started = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      started.add(scanning.submit(loop));
    }
    return started;
  }

  /**
   * Has the workers share the items, and waits for all of them. A failure leaves the rest undone.
   */
  public <T> void drain(Queue<T> items, IOConsumer<T> task) throws IOException {
    Callable<Boolean> loop =
        () -> {
          try {
            for (T item = items.poll(); item != null; item = items.poll()) {
              task.accept(item);
            }
            return true;
          } finally {
            items.clear();
          }
        };
    try {
      for (Future<Boolean> worker :
          scanning.invokeAll(Collections.nCopies(Math.min(count, items.size()), loop))) {
        await(worker);
      }
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  /** Runs a slow check aside; or here, if too many are waiting. */
  public <T> Future<T> check(Callable<T> check) {
    return checking.submit(check);
  }

  @Override
  public void close() {
    scanning.shutdownNow();
    checking.shutdownNow();
  }

  /** Waits, and throws what the worker threw. */
  public static <T> T await(Future<T> result) throws IOException {
    try {
      return result.get();
    } catch (InterruptedException e) {
      throw interrupted();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw new IllegalStateException(e.getCause());
    }
  }

  public static InterruptedIOException interrupted() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("verifying was interrupted");
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "auditknot-verify");
    thread.setDaemon(true);
    return thread;
  }
}
