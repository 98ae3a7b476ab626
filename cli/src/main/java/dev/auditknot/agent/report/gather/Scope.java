package dev.auditknot.agent.report.gather;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a report is about.
 *
 * @param since the first moment, or null for no bound
 * @param until the first moment after the period, or null for no bound
 */
public record Scope(@Nullable Instant since, @Nullable Instant until, @Nullable String tenant) {
  public long sinceMillis() {
    return since == null ? Long.MIN_VALUE : since.toEpochMilli();
  }

  public long untilMillis() {
    return until == null ? Long.MAX_VALUE : until.toEpochMilli();
  }

  public boolean holds(long millis) {
    return overlaps(millis, millis);
  }

  public boolean overlaps(long fromMillis, long throughMillis) {
    return throughMillis >= sinceMillis() && fromMillis < untilMillis();
  }

  public boolean isOfTenant(Entry event) {
    return tenant == null || tenant.equals(event.text("tenant"));
  }
}
