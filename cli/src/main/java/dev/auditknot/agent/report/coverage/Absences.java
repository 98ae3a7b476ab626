package dev.auditknot.agent.report.coverage;

import dev.auditknot.agent.report.gather.Period;
import dev.auditknot.agent.report.gather.Top;
import dev.auditknot.agent.report.page.Block;
import dev.auditknot.agent.report.page.Table;
import dev.auditknot.agent.report.page.Timeline;
import dev.auditknot.trail.verify.Note;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The times in which a service had no agent running: a picture, totals and a list. */
final class Absences {
  private static final int MAX_LANES = 16;

  private final Period period;
  private final Map<String, List<Timeline.Span>> lanes = new LinkedHashMap<>();
  private final List<List<@Nullable Object>> totals = new ArrayList<>();
  private final Top<Absence> longest =
      new Top<>(
          Comparator.comparingLong((Absence absence) -> -absence.lengthMillis())
              .thenComparingLong(Absence::fromMillis));

  private long closedMillis;

  Absences(Map<String, Uptime> uptimes, Period period, List<MissingBeginning> missing) {
    this.period = period;
    uptimes.forEach(
        (service, uptime) -> {
          List<MissingBeginning> own =
              missing.stream().filter(m -> m.service().equals(service)).toList();
          add(service, uptime.absences(period, own));
          closedMillis = Math.max(closedMillis, uptime.closedMillis());
        });
  }

  long count() {
    return longest.total();
  }

  List<Block> blocks() {
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Text(
            "A service counts as covered while at least one of its agents ran. The trail cannot tell whether the application was down at other times, or ran without the agent. After a crash the time counts from the last record, so it can be too long by as much as key.interval, 15 minutes by default."));
    if (closedMillis > 0) {
      blocks.add(
          new Block.Text(
              "Approximate: there were too many restarts to keep each. Periods of up to "
                  + Note.count(closedMillis / 1000, "second")
                  + " may be left out, and count as running."));
    }
    if (totals.size() > MAX_LANES) {
      blocks.add(new Block.Text("The picture shows only the first " + MAX_LANES + " services."));
    }
    if (!lanes.isEmpty()) {
      blocks.add(new Timeline(period.fromMillis(), period.toMillis(), lanes));
    }
    blocks.add(
        Table.of(
            "services",
            "Time by service",
            "service:Service|running_ms:Agent running|stopped_ms:After a clean stop|crashed_ms:After a crash, or no stop record|unknown_ms:No records to tell",
            totals));
    Table table =
        longest.table(
            "absences",
            "Periods not covered: no agent is shown running. Longest first",
            "service:Service|from:From|to:To|duration_ms:Length|cause:Cause|before:Record before|after:Record after",
            absence ->
                Table.row(
                    absence.service(),
                    Instant.ofEpochMilli(absence.fromMillis()),
                    Instant.ofEpochMilli(absence.toMillis()),
                    Duration.ofMillis(absence.lengthMillis()),
                    absence.cause().tag(),
                    absence.before(),
                    absence.after()));
    blocks.add(closedMillis > 0 ? table.atLeast(longest.total()) : table);
    return blocks;
  }

  private void add(String service, List<Absence> absences) {
    List<Timeline.Span> spans = new ArrayList<>();
    for (Absence absence : absences) {
      Timeline.Shade shade = absence.cause().shade;
      longest.add(absence);

      spans.add(new Timeline.Span(absence.fromMillis(), absence.toMillis(), shade));
    }
    long running = period.toMillis() - period.fromMillis();
    totals.add(
        Table.row(
            service,
            Duration.ofMillis(running - absences.stream().mapToLong(Absence::lengthMillis).sum()),
            sum(absences, Timeline.Shade.STOPPED),
            sum(absences, Timeline.Shade.CRASHED),
            sum(absences, Timeline.Shade.UNKNOWN)));
    if (lanes.size() < MAX_LANES) {
      lanes.put(service, spans);
    }
  }

  private static Duration sum(List<Absence> absences, Timeline.Shade shade) {
    return Duration.ofMillis(
        absences.stream()
            .filter(absence -> absence.cause().shade == shade)
            .mapToLong(Absence::lengthMillis)
            .sum());
  }
}
