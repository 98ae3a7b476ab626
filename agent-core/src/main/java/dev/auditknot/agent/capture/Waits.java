package dev.auditknot.agent.capture;

import dev.auditknot.agent.integration.IntegrationFiles;
import dev.auditknot.agent.process.Daemons;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Takes the wait for the disk, or for room in the ring, off a thread that must not block. */
public final class Waits {
  private static final int THREADS = 64;
  private static final int MAX_QUEUED = 4096;
  private static final long IDLE_SECONDS = 10;

  private final Recorder recorder;
  private final ThreadPoolExecutor waiters;

  Waits(Recorder recorder) {
    this.recorder = recorder;
    // Past the bound the caller waits after all, since an event must not be lost.
    waiters =
        new ThreadPoolExecutor(
            THREADS,
            THREADS,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_QUEUED),
            work -> Daemons.create("auditknot-waiter", work),
            new ThreadPoolExecutor.CallerRunsPolicy());
    waiters.allowCoreThreadTimeOut(true);
    recorder.postpones = true;
  }

  /**
   * Does now what the first use of the queue, or of an integration, would wait for. For a thread
   * that may block.
   */
  public void prepare() {
    recorder.touchQueue();
    IntegrationFiles.keepAll();
  }

  /** Makes records for which nobody waits. */
  public void record(Runnable recording) {
    record(recording, false, Runnable::run, () -> {});
  }

  /**
   * Makes records on this thread, and goes on once they are delivered. That is on this thread too,
   * unless it must not block and would have to.
   *
   * @param resumer runs {@code then} after such a wait, so that the application's code stays off
   *     the agent's threads
   */
  public void record(Runnable recording, boolean mayBlock, Executor resumer, Runnable then) {
    if (mayBlock) {
      recording.run();
    } else {
      List<Runnable> postponed = recordWithoutWaiting(recording);
      if (!postponed.isEmpty()) {
        deliver(new ConcurrentLinkedQueue<>(postponed), () -> resume(resumer, then));
        return;
      }
    }
    then.run();
  }

  /** Gives the deliveries that would have had to wait. */
  private List<Runnable> recordWithoutWaiting(Runnable recording) {
    ThreadState thread = recorder.thread();
    List<Runnable> outer = thread.postponed;
    List<Runnable> postponed = new ArrayList<>(0);
    thread.postponed = postponed;
    try {
      recording.run();
    } catch (RuntimeException | LinkageError e) {
      recorder.countLoss(e.getClass());
    } finally {
      thread.postponed = outer;
    }
    return postponed;
  }

  private static void resume(Executor resumer, Runnable then) {
    try {
      resumer.execute(then);
    } catch (RejectedExecutionException e) {
      then.run();
    }
  }

  private void deliver(Queue<Runnable> due, Runnable then) {
    Runnable drain =
        () -> {
          for (Runnable next = due.poll(); next != null; next = due.poll()) {
            next.run();
          }
        };
    recorder.holdUntilExit(drain);
    waiters.execute(
        () -> {
          try {
            drain.run();
          } finally {
            recorder.release(drain);
            then.run();
          }
        });
  }
}
