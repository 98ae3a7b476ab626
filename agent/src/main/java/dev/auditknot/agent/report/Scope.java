package dev.auditknot.agent.report;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a report is about.
 *
 * @param since the first moment, or null for no bound
 * @param until the first moment after the period, or null for no bound
 */
public record Scope(@Nullable Instant since, @Nullable Instant until, @Nullable String tenant) {
  long sinceMillis() {
    return since == null ? Long.MIN_VALUE : since.toEpochMilli();
  }

  long untilMillis() {
    return until == null ? Long.MAX_VALUE : until.toEpochMilli();
  }

  boolean holds(long millis) {
    return overlaps(millis, millis);
  }

  boolean overlaps(long fromMillis, long throughMillis) {
    return throughMillis >= sinceMillis() && fromMillis < untilMillis();
  }

  boolean isOfTenant(Entry event) {
    return tenant == null || tenant.equals(event.text("tenant"));
  }
}
