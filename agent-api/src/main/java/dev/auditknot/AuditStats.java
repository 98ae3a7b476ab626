package dev.auditknot;

import java.util.Map;

/** The agent's counters at one moment. They count the application's events, not its own records. */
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
