package dev.auditknot.agent.report.gather;

/**
 * The stretch of time that a report's charts and absences cover.
 *
 * @param lastMillis the latest time that a record in it can have
 */
public record Period(long fromMillis, long toMillis, long lastMillis) {
  /**
   * A period that was asked for by its beginning reaches to now, so that an agent which died last
   * week shows. With no bounds at all it is that of the records, as suits an archived copy.
   */
  public static Period of(Scope scope, long oldestMillis, long newestMillis, long nowMillis) {
    boolean empty = oldestMillis > newestMillis;
    boolean asked = scope.since() != null || scope.until() != null;
    long end = asked || empty ? Math.max(nowMillis, newestMillis) : newestMillis;
    long to = Math.min(scope.untilMillis(), end);
    long from = scope.since() == null ? Math.min(oldestMillis, to) : scope.sinceMillis();
    return new Period(
        from, Math.max(from, to), Math.max(from, Math.min(scope.untilMillis() - 1, to)));
  }
}
