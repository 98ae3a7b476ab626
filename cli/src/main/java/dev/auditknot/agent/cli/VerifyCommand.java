package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.cli.console.Progress;
import dev.auditknot.agent.cli.input.EvidenceOptions;
import dev.auditknot.agent.cli.input.ReadOptions;
import dev.auditknot.agent.cli.input.ReaderKeyOptions;
import dev.auditknot.agent.cli.output.VerdictJson;
import dev.auditknot.agent.cli.output.VerdictText;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.verify.Verifier;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "verify",
    description = "Checks chain, signatures and checksums, and says what is and is not proven.",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  java -jar auditknot.jar verify audit",
      "  java -jar auditknot.jar verify audit --anchor anchors.jsonl --strict",
      "  java -jar auditknot.jar verify audit --decrypt auditor.key",
      "  java -jar auditknot.jar verify captured-output.log --json"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class VerifyCommand implements Callable<Integer> {

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "PATH", description = ReadOptions.PATH_HELP)
  private Path path;

  @Mixin private EvidenceOptions evidence;
  @Mixin private ReaderKeyOptions keys;

  @Option(
      names = "--last",
      paramLabel = "N",
      description = "Read only the segments with each stream's newest N records.")
  private long last = Long.MAX_VALUE;

  @Option(
      names = "--strict",
      description = "Also fail on an open stream, dropped events, or segments that stay encrypted.")
  private boolean strict;

  @Option(names = "--json", description = "Print the report as one JSON object.")
  private boolean json;

  @Option(names = "--all", description = "Describe every stream, also in a trail of more than 20.")
  private boolean all;

  @Override
  public Integer call() throws IOException {
    if (last < 1) {
      throw new CommandException("--last takes a number of records from 1 up, not " + last);
    }
    VerifyOptions options = keys.apply(evidence.apply(VerifyOptions.DEFAULTS.withLast(last)));
    TrailReport report;
    try (Progress progress = new Progress("Verifying", path, spec.commandLine().getErr())) {
      report = Verifier.verify(path, options.withProgress(progress));
    }
    // Unproven records fail, or a forger would only have to mark a changed record as unproven.
    boolean unproven = report.intact() && !strict && report.hasNote(Note.Kind.UNPROVEN);
    boolean ok = !unproven && (strict ? report.complete() : report.intact());
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(VerdictJson.of(report, ok));
    } else {
      new VerdictText(out).print(report, strict, evidence.hasIdentity(), all);
    }
    if (unproven) {
      return ExitStatus.UNUSABLE;
    }
    return ok ? ExitStatus.FINE : ExitStatus.BROKEN;
  }
}
