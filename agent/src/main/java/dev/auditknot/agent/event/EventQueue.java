package dev.auditknot.agent.event;

import dev.auditknot.trail.format.SystemRecord;

/**
 * The way into the trail, for any thread. Each event ends up written or counted as dropped. No
 * method throws, waits without bound, or clears the caller's interrupt status.
 */
public interface EventQueue {
  /**
   * What became of a write-ahead event.
   *
   * @param seq its record's seq, or 0 if it got none; a record may have one and not be durable
   */
  record Receipt(long seq, boolean durable) {}

  /** The counters. They count submitted events, not the agent's own records. */
  record Stats(long written, long dropped, long queued, boolean healthy) {}

  /** Queues the event. Waits only while the ring is full, as {@code queue.overflow} allows. */
  void submit(Event event);

  /** Queues the event and waits, for {@code queue.max-wait} at most, until it is synced. */
  void submitAndSync(Event event);

  /** Like {@link #submitAndSync}, but an event that was not written in time is withdrawn. */
  Receipt writeAhead(Event event);

  /** Counts a call whose event could not be built, so that a gap record shows it. */
  void countCaptureFailure();

  /** Queues one of the agent's own unsigned records. Never waits, so class loading may call it. */
  void note(SystemRecord record);

  /** Waits until all that was queued before is on disk; false if it is not within the limit. */
  boolean flush();

  Stats stats();
}
