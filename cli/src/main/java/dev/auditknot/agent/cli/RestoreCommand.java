package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.cli.input.EvidenceOptions;
import dev.auditknot.agent.cli.input.ReaderKeyOptions;
import dev.auditknot.agent.cli.input.TimeOptions;
import dev.auditknot.agent.cli.output.VerdictText;
import dev.auditknot.agent.config.ArchiveOptions;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.forward.archive.Archive;
import dev.auditknot.agent.forward.archive.Period;
import dev.auditknot.agent.forward.archive.Restore;
import dev.auditknot.trail.format.Controls;
import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.verify.VerifyOptions;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "restore",
    description = "Fetches a trail, or a period of it, from an archive, and verifies it.",
    sortOptions = false,
    footer = {"", "Example: restore s3://acme-audit/bank restored plugins=auditknot-s3.jar"})
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class RestoreCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "URL",
      description = "s3://BUCKET/PREFIX, as in archive.url.")
  private String url;

  @Parameters(index = "1", paramLabel = "DIR", description = "A directory that is new or empty.")
  private Path directory;

  @Parameters(
      index = "2..*",
      paramLabel = "NAME=VALUE",
      description = "The agent's options: config, plugins, archive.endpoint and archive.region.")
  private List<String> arguments = new ArrayList<>();

  @Mixin private TimeOptions times;

  @Option(names = "--stream", paramLabel = "ID", description = "Only this stream. Repeatable.")
  private List<String> streams = new ArrayList<>();

  @Mixin private EvidenceOptions evidence;

  @Mixin private ReaderKeyOptions keys;

  @Option(
      names = "--strict",
      description = "Also fail on a finding in the bucket, and as verify --strict does.")
  private boolean strict;

  private int findings;

  @Override
  public Integer call() throws IOException {
    Period period = Period.of(times.since(), times.until());
    check(period);
    VerifyOptions verifying = keys.apply(evidence.apply(VerifyOptions.DEFAULTS));
    List<String> all = new ArrayList<>(arguments);
    all.add("archive.url=" + url);
    Archive archive = Archive.of(Options.load(String.join(",", all)));
    PrintWriter out = spec.commandLine().getOut();
    Restore restore = new Restore(directory, period, isGiven("--decrypt"));
    int restored =
        restore.fetch(
            archive,
            Set.copyOf(streams),
            finding -> {
              findings++;
              out.println("FINDING: " + Controls.visible(finding) + ".");
            });
    if (restored == 0) {
      throw new CommandException(
          url
              + " holds no "
              + (period.isAll()
                  ? "trail; give the URL as in archive.url"
                  : "record of that period"));
    }
    out.println(
        "Restored "
            + Note.count(restored, "stream")
            + " to "
            + Controls.visible(directory.toString())
            + ".\n");
    TrailReport report = restore.verify(verifying);
    new VerdictText(out).print(report, strict, evidence.hasIdentity(), false);
    if (findings > 0) {
      out.println(
          "The bucket is not as a complete upload leaves it: see "
              + Note.count(findings, "finding")
              + " above.");
    }
    boolean ok = strict ? report.complete() && findings == 0 : report.intact();
    return ok ? ExitStatus.FINE : ExitStatus.BROKEN;
  }

  private void check(Period period) throws IOException {
    String objection = ArchiveOptions.objectionTo(url);
    if (objection != null) {
      throw new CommandException("the URL is not valid: " + objection);
    }
    if (!streams.stream().allMatch(Format::isStreamId)) {
      throw new CommandException("--stream takes a stream's whole id, which has 32 hex digits");
    }
    if (!period.isAll() && isGiven("--anchor")) {
      throw new CommandException("--anchor needs whole streams; leave out --since and --until");
    }
    if (Files.exists(directory) && !StreamFiles.list(directory).isEmpty()) {
      throw new CommandException(
          directory + " is not empty; name a new directory, so that nothing is overwritten");
    }
  }

  private boolean isGiven(String option) {
    return spec.commandLine().getParseResult().hasMatchedOption(option);
  }
}
