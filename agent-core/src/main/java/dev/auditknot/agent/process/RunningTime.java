package dev.auditknot.agent.process;

import java.util.concurrent.TimeUnit;

/**
 * A stopwatch that leaves out the time in which the whole process stood still: stopped, throttled
 * or collecting garbage. Its one owner reads it at least every {@link #STEP_MILLIS}.
 */
public final class RunningTime {
  public static final long STEP_MILLIS = 10;

  /** A longer time between two readings was a pause. */
  private static final long LONGEST_STEP_NANOS = TimeUnit.MILLISECONDS.toNanos(2 * STEP_MILLIS);

  private long readNanos;
  private long elapsedNanos;

  public RunningTime(long nowNanos) {
    readNanos = nowNanos;
  }

  public void restart(long nowNanos) {
    readNanos = nowNanos;
    elapsedNanos = 0;
  }

  public long elapsedNanos(long nowNanos) {
    elapsedNanos += Math.min(nowNanos - readNanos, LONGEST_STEP_NANOS);
    readNanos = nowNanos;
    return elapsedNanos;
  }
}
