package dev.auditknot.agent.report.coverage;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.report.gather.Period;
import dev.auditknot.agent.report.gather.Scope;
import dev.auditknot.agent.report.page.Ref;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The times in which at least one agent of a service ran: the union of its streams' runs. */
final class Uptime {
  static final int MAX_STRETCHES = 10_000;

  /** From the run that began first to the run that ended last. */
  private record Stretch(long fromMillis, Ref first, long toMillis, Ref last, Run.End end) {
    Stretch join(Stretch other) {
      Stretch early = fromMillis <= other.fromMillis ? this : other;
      Stretch late = toMillis >= other.toMillis ? this : other;
      return new Stretch(early.fromMillis, early.first, late.toMillis, late.last, late.end);
    }
  }

  private final String service;
  private final Scope scope;
  private final NavigableMap<Long, Stretch> stretches = new TreeMap<>();

  /** Absences up to this length may have been closed to save memory; 0 if none was. */
  private long closedMillis;

  private long brokenFromMillis = Long.MAX_VALUE;

  Uptime(String service, Scope scope) {
    this.service = service;
    this.scope = scope;
  }

  void add(Run run) {
    Stretch joined =
        new Stretch(run.fromMillis, run.first, run.toMillis, run.last, requireNonNull(run.end));
    for (Map.Entry<Long, Stretch> near = stretches.floorEntry(joined.toMillis());
        near != null && near.getValue().toMillis() >= joined.fromMillis();
        near = stretches.floorEntry(joined.toMillis())) {
      joined = joined.join(near.getValue());
      stretches.remove(near.getKey());
    }
    stretches.put(joined.fromMillis(), joined);
    if (stretches.size() > MAX_STRETCHES) {
      shrink();
    }
  }

  /** A stream is not read past its break, so it may cover any later time. */
  void brokenFrom(long millis) {
    brokenFromMillis = Math.min(brokenFromMillis, millis);
  }

  long closedMillis() {
    return closedMillis;
  }

  /**
   * In order of time, cut to the period.
   *
   * @param missing the service's streams whose earlier records are not there
   */
  List<Absence> absences(Period period, List<MissingBeginning> missing) {
    List<Absence> absences = new ArrayList<>();
    Stretch before = null;
    for (Stretch stretch : stretches.values()) {
      absences.add(between(before, stretch, period, missing));
      before = stretch;
    }
    absences.add(between(before, null, period, missing));
    absences.removeIf(absence -> absence.lengthMillis() <= 0);
    return absences;
  }

  private Absence between(
      @Nullable Stretch before,
      @Nullable Stretch after,
      Period period,
      List<MissingBeginning> missing) {
    long from = Math.max(period.fromMillis(), before == null ? Long.MIN_VALUE : before.toMillis());
    long to = Math.min(period.toMillis(), after == null ? Long.MAX_VALUE : after.fromMillis());
    Absence.Cause cause =
        missing.stream()
            .filter(stream -> from < stream.beforeMillis())
            .map(MissingBeginning::cause)
            .findFirst()
            .orElse(before == null ? Absence.Cause.NOT_BEGUN : Absence.Cause.of(before.end()));
    return new Absence(
        service,
        from,
        to,
        to > brokenFromMillis ? Absence.Cause.UNREAD : cause,
        before == null ? null : before.last(),
        after == null ? null : after.first());
  }

  /** Closes the absences outside the period, then ever longer ones in it, until half are left. */
  private void shrink() {
    while (true) {
      List<Stretch> all = new ArrayList<>(stretches.values());
      stretches.clear();
      Stretch open = all.get(0);
      for (Stretch next : all.subList(1, all.size())) {
        if (next.fromMillis() - open.toMillis() <= closedMillis
            || !scope.overlaps(open.toMillis(), next.fromMillis())) {
          open = open.join(next);
        } else {
          stretches.put(open.fromMillis(), open);
          open = next;
        }
      }
      stretches.put(open.fromMillis(), open);
      if (stretches.size() <= MAX_STRETCHES / 2) {
        return;
      }
      closedMillis = Math.max(1000, closedMillis * 2);
    }
  }
}
