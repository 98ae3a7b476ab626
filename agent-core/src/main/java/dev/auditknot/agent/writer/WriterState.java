package dev.auditknot.agent.writer;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What callers know of the writer's thread: whether it is asleep, getting on, failing or gone. */
final class WriterState {
  private static final int AWAKE = 0;
  private static final int ASLEEP = 1;
  private static final int CLOSED = 2;

  private final AtomicInteger state = new AtomicInteger(AWAKE);
  private final long maxWaitNanos;
  private volatile @Nullable Thread writer;
  private volatile boolean failing;
  private volatile boolean awaited;

  /** Changes with each progress. */
  private volatile long progressMark = System.nanoTime();

  // What the StallWatch last saw: a mark, and how long the process had run since.
  private volatile long watchedMark;
  private volatile long stalledNanos;

  /** The writer's: its last round failed. */
  private boolean retrying;

  WriterState(long maxWaitNanos) {
    this.maxWaitNanos = maxWaitNanos;
  }

  /** After queueing. One read unless the writer is asleep; false if it takes no more events. */
  boolean notifyQueued() {
    return state.get() == AWAKE || hurry();
  }

  /** Wakes the writer even from a nap; false if it takes no more events. */
  boolean hurry() {
    if (state.get() == ASLEEP) {
      // Its time starts now: sleeping was no stall.
      progressed();
      state.compareAndSet(ASLEEP, AWAKE);
    } else if (!awaited) {
      awaited = true;
    }
    LockSupport.unpark(writer);
    return !isClosed();
  }

  /** How much longer the writer may go without progress; zero or less once it has stalled. */
  long patienceNanos() {
    return isAsleep() || progressMark != watchedMark ? maxWaitNanos : maxWaitNanos - stalledNanos;
  }

  /** Whether a caller or the exit has ever had to wait for it. */
  boolean wasAwaited() {
    return awaited;
  }

  boolean isAsleep() {
    return state.get() == ASLEEP;
  }

  long progressMark() {
    return progressMark;
  }

  /** The {@link StallWatch}'s. */
  void stalledFor(long mark, long nanos) {
    // In this order, so that a caller never takes an old stall for the new mark's.
    stalledNanos = nanos;
    watchedMark = mark;
  }

  boolean isClosed() {
    return state.get() == CLOSED;
  }

  boolean isFailing() {
    return failing;
  }

  boolean isWriterThread() {
    return Thread.currentThread().equals(writer);
  }

  // The rest is the writer's.

  void attach() {
    writer = Thread.currentThread();
  }

  void progressed() {
    progressMark = System.nanoTime();
  }

  /** A part of a round is done. That is no progress in a round that keeps failing further on. */
  void stepped() {
    if (!retrying) {
      progressed();
    }
  }

  void setRetrying(boolean isRetrying) {
    retrying = isRetrying;
  }

  void setFailing(boolean isFailing) {
    failing = isFailing;
  }

  /** Sleeps until a caller queues something, or for the time given. */
  void sleep(long nanos, BooleanSupplier hasWork) {
    // Announced before looking, and a caller queues before it looks: one sees the other.
    state.set(ASLEEP);
    if (!hasWork.getAsBoolean()) {
      nap(nanos);
    }
    progressed();
    state.set(AWAKE);
  }

  /** A pause that ordinary callers do not cut short, which spares them a system call. */
  void nap(long nanos) {
    LockSupport.parkNanos(this, nanos);
    // An application that interrupts every thread must not make this one spin.
    Thread.interrupted();
  }

  void close() {
    state.set(CLOSED);
  }
}
