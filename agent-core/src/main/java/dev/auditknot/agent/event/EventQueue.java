package dev.auditknot.agent.event;

import dev.auditknot.trail.format.SystemRecord;
import java.util.Map;
import java.util.function.LongFunction;

/**
 * The way into the trail, for any thread. Each event ends up written or counted as dropped. No
 * method throws, waits without bound, or clears the caller's interrupt status.
 */
public interface EventQueue {
  /**
   * The counters. They count submitted events, not the agent's own records.
   *
   * @param forwarding the forwarders' counters, by their names in the facade's protocol
   */
  record Stats(
      long written, long dropped, long queued, boolean healthy, Map<String, Long> forwarding) {
    public Stats(long written, long dropped, long queued, boolean healthy) {
      this(written, dropped, queued, healthy, Map.of());
    }
  }

  /** Queues the event. Waits only while the ring is full, as {@code queue.overflow} allows. */
  void submit(Event event);

  /** Like {@link #submit}, but where that would wait it does nothing and gives false. */
  default boolean offer(Event event) {
    submit(event);
    return true;
  }

  /** Queues the event and waits until it is synced, or the writer has stalled. */
  void submitAndSync(Event event);

  /**
   * Like {@link #submitAndSync}, for the pending record of a strict call.
   *
   * @param refusal makes the outcome of a refused call from its pending record's seq; the writer
   *     calls it if that record is written after all
   * @return the seq of the durable record, or 0 if the call must be refused
   */
  long writeAhead(Event pending, LongFunction<Event> refusal);

  /** Counts a call whose event could not be built, so that a gap record shows it. */
  void countCaptureFailure();

  /** Queues one of the agent's own unsigned records. Never waits, so class loading may call it. */
  void note(SystemRecord record);

  /** Waits until all that was queued before is on disk; false if it is not within the limit. */
  boolean flush();

  Stats stats();
}
