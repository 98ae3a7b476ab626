package dev.auditknot.agent.report.page;

import java.util.List;
import java.util.Map;

/** A picture of when each service ran. It has no JSON form, since a table says the same. */
public record Timeline(long fromMillis, long toMillis, Map<String, List<Span>> absences)
    implements Block {

  /** How a stretch of time is drawn. */
  public enum Shade {
    RUNNING("Agent running"),
    STOPPED("After a clean stop"),
    CRASHED("After a crash, or no stop record"),
    UNKNOWN("No records to tell");

    final String label;

    Shade(String label) {
      this.label = label;
    }
  }

  /** A stretch in which no agent is shown to run. */
  public record Span(long fromMillis, long toMillis, Shade shade) {}
}
