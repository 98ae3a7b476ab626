package dev.auditknot.agent.report;

import dev.auditknot.agent.report.activity.Activity;
import dev.auditknot.agent.report.activity.Calls;
import dev.auditknot.agent.report.coverage.Configurations;
import dev.auditknot.agent.report.coverage.Coverage;
import dev.auditknot.agent.report.coverage.Methods;
import dev.auditknot.agent.report.coverage.Run;
import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.gather.Period;
import dev.auditknot.agent.report.gather.Top;
import dev.auditknot.agent.report.page.Block;
import dev.auditknot.agent.report.page.Block.Fact;
import dev.auditknot.agent.report.page.Document;
import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.agent.report.page.Table;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.verify.TrailReport;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Evidence that logging ran, what it covered, and what it saw. */
public final class Soc2Report implements Report {
  private record Reading(
      long millis,
      @Nullable String user,
      @Nullable String sudoUser,
      @Nullable String command,
      Ref ref) {}

  private final Request request;
  private final Survey survey;
  private final Configurations configurations;
  private final Methods methods;
  private final Activity activity = new Activity();
  private final Calls calls = new Calls(activity::accept);
  private final Top<Reading> readings = new Top<>(Comparator.comparingLong(read -> -read.millis()));

  public Soc2Report(Request request) {
    this.request = request;
    survey = new Survey(request);
    configurations = new Configurations(request.scope());
    methods = new Methods(request.scope());
  }

  @Override
  public void accept(TrailRecord record) {
    Entry entry = Entry.of(record);
    Run run = survey.accept(entry);
    if (!entry.isSystem()) {
      calls.accept(entry, survey.isInScope(entry));
    } else if (entry.system() == SystemAction.ACCESS && request.scope().holds(entry.millis())) {
      readings.add(
          new Reading(
              entry.millis(),
              entry.clipped("detail.user"),
              entry.clipped("detail.sudo_user"),
              entry.clipped("detail.command"),
              entry.ref()));
    } else if (run != null && run.isOfApplication()) {
      if (entry.system() == SystemAction.START) {
        configurations.accept(entry);
      }
      methods.accept(entry, run);
    }
  }

  @Override
  public Document finish(TrailReport trail) {
    calls.finish();
    Period period = survey.period();
    Integrity integrity = new Integrity(trail, request);
    Coverage.Findings coverage = survey.coverage.finish(trail, period, survey::shows);
    List<Fact> figures = new ArrayList<>(activity.finish());
    figures.addAll(coverage.figures());
    figures.add(
        new Fact(
            "configuration_changes",
            "Configuration changes",
            configurations.changes(survey::shows)));
    figures.add(
        new Fact("methods_not_woven", "Methods left unaudited", methods.failures(survey::shows)));
    figures.add(new Fact("not_seen", "Stacks not covered", methods.notSeen(survey::shows)));
    List<Block> summary = new ArrayList<>(List.of(new Block.Figures(figures)));
    summary.addAll(calls.caveat());
    List<Document.Section> sections =
        new ArrayList<>(
            List.of(
                new Document.Section("summary", "Summary", summary),
                coverage.section(),
                integrity.section(survey::shows),
                configurations.section(survey::shows),
                activity.logins(period),
                activity.refusals(period),
                activity.activity(period),
                methods.section(survey::shows)));
    if (request.scope().tenant() == null) {
      sections.add(access());
    }
    sections.add(survey.limits());
    return new Document(
        "soc2",
        "Audit trail evidence for a SOC 2 examination",
        survey.about(),
        integrity.verdict(),
        sections);
  }

  @Override
  public boolean isEmpty() {
    return activity.isEmpty();
  }

  private Document.Section access() {
    return new Document.Section(
        "access",
        "Reading of the trail",
        new Block.Text(
            "Under the option access.audit, the commands query, tail and report record who ran them. Reading the files in another way, or reading a copy, leaves no record here."),
        readings.table(
            "readings",
            "Recorded readings, newest first",
            "ts:Time|user:User|sudo_user:Through sudo, by|command:Command|record:Record",
            read ->
                Table.row(
                    Instant.ofEpochMilli(read.millis()),
                    read.user(),
                    read.sudoUser(),
                    read.command(),
                    read.ref())));
  }
}
