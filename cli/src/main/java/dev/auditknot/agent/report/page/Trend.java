package dev.auditknot.agent.report.page;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Counts in consecutive steps of time. */
public record Trend(Instant from, Duration step, List<Long> counts) {
  long max() {
    return counts.stream().mapToLong(Long::longValue).max().orElse(0);
  }
}
