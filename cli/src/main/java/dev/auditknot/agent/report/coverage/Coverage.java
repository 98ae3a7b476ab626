package dev.auditknot.agent.report.coverage;

import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.gather.Period;
import dev.auditknot.agent.report.gather.Scope;
import dev.auditknot.agent.report.gather.Top;
import dev.auditknot.agent.report.page.Block;
import dev.auditknot.agent.report.page.Block.Fact;
import dev.auditknot.agent.report.page.Document.Section;
import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.agent.report.page.Table;
import dev.auditknot.agent.report.page.Tag;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.TrailReport;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Where the trail cannot tell what happened: no agent ran, events were dropped, or pruned. */
public final class Coverage {
  private record Gap(
      String service,
      long count,
      @Nullable String reason,
      long fromMillis,
      long toMillis,
      Ref ref) {}

  private final Scope scope;
  private final Runs runs = new Runs(this::ended, true);
  private final Map<String, Run> oldestOfStream = new HashMap<>();
  private final Map<String, Uptime> uptimes = new TreeMap<>();
  private final ByService<Gap> gaps =
      new ByService<>(
          Comparator.comparingLong((Gap gap) -> -gap.count()).thenComparingLong(Gap::fromMillis));
  private final ByService<Run> crashes =
      new ByService<>(Comparator.comparingLong(run -> run.toMillis));
  private final ByService<Run> unstopped =
      new ByService<>(Comparator.comparingLong(run -> run.toMillis));
  private final Map<String, Long> dropped = new HashMap<>();
  private final List<MissingBeginning> missing = new ArrayList<>();

  public Coverage(Scope scope) {
    this.scope = scope;
  }

  /** Returns the run that the record belongs to. */
  public Run accept(Entry entry) {
    Run run = runs.accept(entry);
    if (oldestOfStream.putIfAbsent(entry.ref().stream(), run) == null) {
      uptime(run.service);
    }
    if (entry.system() == SystemAction.GAP) {
      long from = entry.time("detail.from_ts");
      long to = entry.time("detail.to_ts");
      if (scope.overlaps(from, to)) {
        long count = entry.number("detail.count");
        gaps.add(
            run.service,
            new Gap(run.service, count, entry.clipped("detail.reason"), from, to, entry.ref()));
        dropped.merge(run.service, count, Long::sum);
      }
    }
    return run;
  }

  /** What {@link #finish} found: figures for the summary, and the section. */
  public record Findings(List<Fact> figures, Section section) {}

  public Findings finish(TrailReport trail, Period period, Predicate<String> shown) {
    runs.finish(trail).forEach(run -> uptime(run.service).brokenFrom(run.toMillis));
    for (StreamReport stream : trail.streams()) {
      Run oldest = oldestOfStream.get(stream.stream());
      if (oldest != null && oldest.first.seq() > 1 && shown.test(oldest.service)) {
        missing.add(MissingBeginning.of(oldest, stream));
      }
    }
    uptimes.keySet().removeIf(shown.negate());
    dropped.keySet().removeIf(shown.negate());
    Absences absences = new Absences(uptimes, period, missing);
    Top<Run> crashed = crashes.of(shown);
    List<Block> blocks = new ArrayList<>(absences.blocks());
    blocks.add(
        runTable(
            crashed,
            "crashes",
            "Crashes: events that were still queued are lost, and not counted"));
    blocks.add(
        runTable(
            unstopped.of(shown),
            "open_streams",
            "Streams that end with no stop record: still running, killed, or cut off"));
    blocks.add(gapTable(gaps.of(shown)));
    blocks.add(missingTable(period));
    long events = dropped.values().stream().mapToLong(Long::longValue).sum();
    return new Findings(
        List.of(
            new Fact("absences", "Periods not covered", absences.count()),
            new Fact("crashes", "Crashes", crashed.total()),
            new Fact("dropped_events", "Events dropped", events)),
        new Section("coverage", "Coverage", blocks));
  }

  private void ended(Run run) {
    uptime(run.service).add(run);
    if (run.end == Run.End.CRASH && scope.holds(run.toMillis)) {
      crashes.add(run.service, run);
    } else if (run.end == Run.End.NO_STOP && scope.holds(run.toMillis)) {
      unstopped.add(run.service, run);
    }
  }

  private Uptime uptime(String service) {
    return uptimes.computeIfAbsent(service, name -> new Uptime(name, scope));
  }

  private static Table runTable(Top<Run> runs, String name, String title) {
    return runs.table(
        name,
        title,
        "service:Service|ts:Last sign of life|record:Last record",
        run -> Table.row(run.service, Instant.ofEpochMilli(run.toMillis), run.last));
  }

  private static Table gapTable(Top<Gap> gaps) {
    return gaps.table(
        "gaps",
        "Gaps: events that the agent dropped, largest first",
        "service:Service|count:Events|reason:Reason|from:From|to:To|record:Record",
        gap ->
            Table.row(
                gap.service(),
                gap.count(),
                gap.reason(),
                Instant.ofEpochMilli(gap.fromMillis()),
                Instant.ofEpochMilli(gap.toMillis()),
                gap.ref()));
  }

  private Table missingTable(Period period) {
    Top<MissingBeginning> top =
        new Top<>(Comparator.comparingLong(stream -> -stream.beforeMillis()));
    missing.stream()
        .filter(stream -> stream.beforeMillis() >= period.fromMillis())
        .forEach(top::add);
    return top.table(
        "missing",
        "Earlier records that were pruned or not read",
        "service:Service|cause:Why|records:Records|before:All from before|first:Oldest record read",
        stream ->
            Table.row(
                stream.service(),
                stream.cause() == Absence.Cause.PRUNED
                    ? new Tag("pruned", "Deleted by retention")
                    : new Tag("unread", "Broken or not read"),
                stream.first().seq() - 1,
                Instant.ofEpochMilli(stream.beforeMillis()),
                stream.first()));
  }
}
