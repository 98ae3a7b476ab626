package dev.auditknot.agent.writer;

import java.util.concurrent.TimeUnit;

/**
 * How the queue and the writer behave.
 *
 * @param block whether a caller waits for room in a full ring
 */
public record WriterSettings(
    int capacity,
    long maxBytes,
    boolean block,
    long maxWaitNanos,
    long syncNanos,
    long checkpointNanos,
    long keyNanos) {
  /** How long the check of an old stream may take, if events or callers cannot wait for it. */
  long resumeNanos() {
    return Math.max(TimeUnit.SECONDS.toNanos(2), maxWaitNanos / 2);
  }

  /**
   * How long events gather once the writer has caught up. Each waking costs the application's cores
   * three system calls, so it is as long as writing a sixteenth of the queue takes, at a
   * microsecond and a kilobyte an event; but from one to four milliseconds.
   */
  long napNanos() {
    long events = Math.min(capacity, maxBytes / 1024) / 16;
    return 1000 * Math.max(1000, Math.min(4000, events));
  }
}
