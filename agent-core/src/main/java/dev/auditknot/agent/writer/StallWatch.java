package dev.auditknot.agent.writer;

import dev.auditknot.agent.process.RunningTime;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The thread that measures how long the process has run since the writer last got on. Callers
 * cannot do that: a write may hang while none of them is waiting, and the agent's health must show
 * it.
 */
final class StallWatch implements Runnable {
  private static final long STEP_NANOS = TimeUnit.MILLISECONDS.toNanos(RunningTime.STEP_MILLIS);
  private static final long LONGEST_REST_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final WriterState writerState;
  private final long maxWaitNanos;

  /** Between two looks at a writer that is well. A stall is seen up to this much late. */
  private final long restNanos;

  private final RunningTime sinceProgress = new RunningTime(System.nanoTime());
  private long seenMark;

  StallWatch(WriterState writerState, long maxWaitNanos) {
    this.writerState = writerState;
    this.maxWaitNanos = maxWaitNanos;
    restNanos = Math.max(STEP_NANOS, Math.min(maxWaitNanos / 20, LONGEST_REST_NANOS));
  }

  @Override
  public void run() {
    while (true) {
      try {
        LockSupport.parkNanos(this, look(System.nanoTime()));
        // An application that interrupts every thread must not make this one spin.
        Thread.interrupted();
      } catch (Throwable e) {
        // Without this thread, callers would wait for a dead disk for ever.
      }
    }
  }

  /** Returns how long to wait for the next look. */
  long look(long nowNanos) {
    long mark = writerState.progressMark();
    boolean well = mark != seenMark || writerState.isAsleep();
    if (well) {
      seenMark = mark;
      sinceProgress.restart(nowNanos);
    }
    long stalledNanos = sinceProgress.elapsedNanos(nowNanos);
    writerState.stalledFor(mark, stalledNanos);
    return well || stalledNanos >= maxWaitNanos ? restNanos : STEP_NANOS;
  }
}
