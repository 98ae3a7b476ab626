package dev.auditknot.agent.report.coverage;

import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.gather.Period;
import dev.auditknot.agent.report.gather.Scope;
import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.trail.verify.TrailReport;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The times with no agent, for a reader that takes the agent's own records and only some others.
 */
public final class Outages {
  /**
   * @param cause how it began, in words
   * @param unread whether records that could cover it are gone or were not read
   * @param before the last record before it
   */
  public record Outage(
      String service,
      long fromMillis,
      long toMillis,
      String cause,
      boolean unread,
      @Nullable Ref before) {}

  private final Runs runs = new Runs(run -> uptime(run.service).add(run), false);
  private final Map<String, Uptime> uptimes = new HashMap<>();

  public void accept(Entry entry) {
    runs.accept(entry);
  }

  /** Call once, after the last record. */
  public void finish(TrailReport trail) {
    runs.finish(trail).forEach(run -> uptime(run.service).brokenFrom(run.toMillis));
  }

  /** In order of time, and cut to the period. */
  public List<Outage> of(String service, long fromMillis, long toMillis) {
    return uptime(service).absences(new Period(fromMillis, toMillis, toMillis), List.of()).stream()
        .map(
            absence ->
                new Outage(
                    service,
                    absence.fromMillis(),
                    absence.toMillis(),
                    absence.cause().label,
                    absence.cause() == Absence.Cause.UNREAD,
                    absence.before()))
        .toList();
  }

  /** Outages up to this length may be left out, after very many restarts; 0 if none is. */
  public long overlookedMillis(String service) {
    return uptime(service).closedMillis();
  }

  private Uptime uptime(String service) {
    return uptimes.computeIfAbsent(service, name -> new Uptime(name, new Scope(null, null, null)));
  }
}
