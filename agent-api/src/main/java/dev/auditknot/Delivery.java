package dev.auditknot;

/** What a caller waits for, and what happens if its record cannot be written. */
public enum Delivery {
  /** As the agent's options say. */
  DEFAULT,

  /** The caller queues the event and goes on. A loss is counted and does not affect the call. */
  ASYNC,

  /**
   * The call returns once its record is synced to disk, or after {@code queue.max-wait}. A loss is
   * counted and does not affect the call.
   */
  DURABLE,

  /**
   * The method runs only after a {@code pending} record is synced, and the outcome follows as with
   * {@link #DURABLE}. Otherwise the call throws {@code AuditUnavailableException}.
   */
  STRICT
}
