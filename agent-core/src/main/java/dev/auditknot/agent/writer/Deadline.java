package dev.auditknot.agent.writer;

/** Something that falls due a fixed time after it was first needed. One thread owns it. */
final class Deadline {
  private final long intervalNanos;
  private boolean running;
  private long sinceNanos;

  Deadline(long intervalNanos) {
    this.intervalNanos = intervalNanos;
  }

  /** Runs while the thing is needed, and starts afresh each time that it has fallen due. */
  boolean isDue(boolean needed, long nowNanos) {
    if (needed && !running) {
      sinceNanos = nowNanos;
    }
    running = needed;
    boolean due = needed && nowNanos - sinceNanos >= intervalNanos;
    if (due) {
      sinceNanos = nowNanos;
    }
    return due;
  }

  long remainingNanos(long nowNanos) {
    return running ? intervalNanos - (nowNanos - sinceNanos) : Long.MAX_VALUE;
  }
}
