package dev.auditknot.agent.report.page;

/** The record that backs a statement. */
public record Ref(String stream, long seq) {
  /** A stream's id or a hash, as people cite it. */
  public static String abbreviate(String id) {
    return id.substring(0, Math.min(8, id.length()));
  }
}
