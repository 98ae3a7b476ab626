package dev.auditknot;

import java.util.Map;

/**
 * The agent's counters at one moment. Events are the application's, not the agent's own records.
 */
public final class AuditStats {
  private final Map<String, ?> counters;

  AuditStats(Map<String, ?> counters) {
    this.counters = counters;
  }

  /** Events that are in the trail. */
  public long written() {
    return count("written");
  }

  /** Events that were lost. */
  public long dropped() {
    return count("dropped");
  }

  /** Events that are waiting to be written. */
  public long queued() {
    return count("queued");
  }

  /** Whether records can be written now. */
  public boolean healthy() {
    return Boolean.TRUE.equals(counters.get("healthy"));
  }

  /** Synced records, the agent's own included, that the slowest forwarder has yet to deliver. */
  public long forwardLag() {
    return count("forward.lag");
  }

  /** How often a forwarder has failed to deliver a batch or to read the trail. */
  public long forwardErrors() {
    return count("forward.errors");
  }

  /** Records that a receiver has rejected for good. */
  public long forwardRejected() {
    return count("forward.rejected");
  }

  /** Records that retention or encryption took before a forwarder had sent them. */
  public long forwardLost() {
    return count("forward.lost");
  }

  @Override
  public String toString() {
    return "written="
        + written()
        + ", dropped="
        + dropped()
        + ", queued="
        + queued()
        + ", healthy="
        + healthy();
  }

  private long count(String name) {
    return counters.get(name) instanceof Long count ? count : 0;
  }
}
