package dev.auditknot.agent.cli;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.agent.cli.console.Progress;
import dev.auditknot.agent.cli.input.AccessLog;
import dev.auditknot.agent.cli.input.EvidenceOptions;
import dev.auditknot.agent.cli.input.ReadOptions;
import dev.auditknot.agent.cli.input.ReaderKeyOptions;
import dev.auditknot.agent.cli.input.TimeOptions;
import dev.auditknot.agent.cli.output.OutputFile;
import dev.auditknot.agent.report.GdprReport;
import dev.auditknot.agent.report.Report;
import dev.auditknot.agent.report.Request;
import dev.auditknot.agent.report.Soc2Report;
import dev.auditknot.agent.report.gather.HeldRecords;
import dev.auditknot.agent.report.gather.Scope;
import dev.auditknot.agent.report.page.Document;
import dev.auditknot.agent.report.page.Form;
import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Trail;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "report",
    description = "Verifies a trail, and writes what it shows as one HTML or JSON file.",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  java -jar auditknot.jar report soc2 audit --since 90d --out soc2.html",
      "  java -jar auditknot.jar report soc2 audit --tenant 7 --out tenant-7.html",
      "  java -jar auditknot.jar report gdpr audit --subject alice --out alice.json"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class ReportCommand implements Callable<Integer> {
  enum Kind {
    SOC2,
    GDPR
  }

  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "soc2|gdpr",
      description = "soc2: what was logged, and when nothing was. gdpr: one person's records.")
  private Kind kind;

  @Parameters(index = "1", paramLabel = "PATH", description = ReadOptions.PATH_HELP)
  private Path path;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "A .html or .json file outside the trail. One that is there is replaced.")
  private Path out;

  @Option(
      names = "--subject",
      paramLabel = "ID",
      description =
          "For gdpr: an actor id, a resource id or a detail's value that stands for the person. Repeatable.")
  private List<String> subjects = new ArrayList<>();

  @Option(names = "--tenant", paramLabel = "ID", description = "Only this tenant's records.")
  private @Nullable String tenant;

  @Mixin private TimeOptions times;
  @Mixin private EvidenceOptions evidence;
  @Mixin private ReaderKeyOptions keys;

  @Override
  public Integer call() throws IOException {
    checkSubjects();
    requireId("--tenant", tenant);
    Scope scope = new Scope(times.since(), times.until(), tenant);
    VerifyOptions options = keys.apply(evidence.apply(VerifyOptions.DEFAULTS));
    if (Form.of(out) == null) {
      throw new CommandException("--out " + out + ": the name must end in .html or .json");
    }
    OutputFile file = OutputFile.at(out, path, spec);
    AccessLog.record(path, spec);
    Request request = new Request(path, scope, evidence.hasIdentity(), Instant.now());
    if (kind == Kind.SOC2) {
      return write(new Soc2Report(request), options, file);
    }
    try (HeldRecords spool = new HeldRecords(file.directory())) {
      return write(new GdprReport(request, subjects, spool), options, file);
    }
  }

  private void checkSubjects() {
    if (kind == Kind.SOC2 && !subjects.isEmpty()) {
      throw new CommandException("--subject belongs to: report gdpr");
    } else if (kind == Kind.GDPR && subjects.isEmpty()) {
      throw new CommandException("report gdpr needs --subject, with the person's id");
    }
    subjects.forEach(id -> requireId("--subject", id));
  }

  /** An id that can match nothing would give an empty report, which passes for an answer. */
  private static void requireId(String option, @Nullable String id) {
    if (id != null && (id.isBlank() || id.indexOf('\ufffd') >= 0)) {
      throw new CommandException(
          option
              + " '"
              + id
              + "' is empty or lost characters; an id outside ASCII needs a locale such as LC_ALL=C.UTF-8");
    }
  }

  private int write(Report report, VerifyOptions options, OutputFile file) throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    TrailReport trail;
    try (Progress progress = new Progress("Reading", path, err)) {
      // No bounds: the period's options and methods are recorded before it begins.
      trail =
          Trail.at(path)
              .with(options.withProgress(progress))
              .query(Filter.ALL.withSystem(), report);
    }
    if (kind == Kind.SOC2 && trail.hasNote(Note.Kind.EXCERPT)) {
      throw new CommandException(
          "an export of chosen records cannot show when logging ran; name the trail, or an export made with --whole");
    }
    Document document = report.finish(trail);
    file.write(to -> requireNonNull(Form.of(out)).write(document, to));
    if (report.isEmpty()) {
      Messages.say(
          err,
          "no record of the application matches; ids are compared exactly, letter case included");
    }
    if (!trail.intact()) {
      Messages.say(err, "the trail is BROKEN; " + out + " was written, and says where");
      return ExitStatus.BROKEN;
    } else if (trail.hasNote(Note.Kind.ENCRYPTED)) {
      Messages.say(
          err, out + " was written, but lacks the encrypted segments; give --decrypt KEYFILE");
      return ExitStatus.UNUSABLE;
    } else if (trail.hasNote(Note.Kind.UNPROVEN)) {
      Messages.say(err, out + " was written, but rests on records that the export does not prove");
      return ExitStatus.UNUSABLE;
    }
    return ExitStatus.FINE;
  }
}
