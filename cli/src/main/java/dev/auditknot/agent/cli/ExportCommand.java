package dev.auditknot.agent.cli;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.agent.cli.console.Progress;
import dev.auditknot.agent.cli.input.AccessLog;
import dev.auditknot.agent.cli.input.EvidenceOptions;
import dev.auditknot.agent.cli.input.FilterOptions;
import dev.auditknot.agent.cli.input.ReadOptions;
import dev.auditknot.agent.cli.input.ReaderKeyOptions;
import dev.auditknot.agent.cli.output.Caveats;
import dev.auditknot.agent.cli.output.OutputFile;
import dev.auditknot.agent.report.Request;
import dev.auditknot.agent.report.Soc2Report;
import dev.auditknot.agent.report.gather.Scope;
import dev.auditknot.agent.report.page.Form;
import dev.auditknot.trail.format.Controls;
import dev.auditknot.trail.query.Export;
import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Trail;
import dev.auditknot.trail.verify.Break;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.SeqRange;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    description = {
      "Writes the records that match as a zip file in which each proves itself.",
      "Of other records it holds only hashes. verify, query and history read the file."
    },
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  java -jar auditknot.jar export audit --tenant 7 --out tenant-7.zip",
      "  java -jar auditknot.jar export audit --whole --since 90d --out quarter.zip"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class ExportCommand implements Callable<Integer> {
  private static final int MAX_STREAMS_NAMED = 20;
  private static final Set<String> TIMES = Set.of("--since", "--until");

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "PATH", description = ReadOptions.PATH_HELP)
  private Path path;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "A .zip file outside the trail. One that is there is replaced.")
  private Path out;

  @Mixin private FilterOptions filters;

  @Option(
      names = "--allow-unproven",
      description = "Also take records that no signed root covers, and mark them.")
  private boolean allowUnproven;

  @Option(
      names = "--whole",
      description =
          "Pack the period's whole segments and the SOC 2 report. It holds everyone's records, and proves that none is missing.")
  private boolean whole;

  @Mixin private EvidenceOptions evidence;
  @Mixin private ReaderKeyOptions keys;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    Filter filter = filters.filter(err);
    checkOptions();
    VerifyOptions options = keys.apply(evidence.apply(VerifyOptions.DEFAULTS));
    OutputFile file = OutputFile.at(out, path, spec);
    AccessLog.record(path, spec);
    try (Export export = gather(filter, options)) {
      new Caveats().print(export.report(), err);
      String obstacle = export.obstacle();
      if (obstacle != null) {
        Messages.say(err, "nothing was written: " + obstacle);
        return export.report().intact() ? ExitStatus.UNUSABLE : ExitStatus.BROKEN;
      } else if (!acceptUnproven(export.unproven(), err)) {
        return ExitStatus.UNUSABLE;
      }
      file.write(export::writeTo, this::requireSound);
      spec.commandLine()
          .getOut()
          .println(
              "Wrote "
                  + Note.count(export.records(), "record")
                  + " to "
                  + Controls.visible(out.toString())
                  + (whole
                      ? ", in whole segments."
                      : ". It cannot prove that no match was left out."));
      return ExitStatus.FINE;
    }
  }

  /**
   * Verifies the file as its recipient will, who lacks what excuses a hole here, such as a
   * collector's log.
   */
  private void requireSound(Path made) throws IOException {
    for (StreamReport stream : Trail.at(made).with(keys.forExport()).verify().streams()) {
      Break broken = stream.broken();
      if (broken != null) {
        throw new CommandException(
            "nothing was written, as the export would not verify alone (stream "
                + stream.stream()
                + ", seq "
                + broken.seq()
                + ": "
                + broken.reason()
                + ")"
                + (whole
                    ? "; if a collector has pruned a part of the period, give a later --since"
                    : ""));
      }
    }
  }

  private void checkOptions() {
    if (!String.valueOf(out.getFileName()).toLowerCase(Locale.ROOT).endsWith(".zip")) {
      throw new CommandException("--out " + out + ": the name must end in .zip");
    } else if (whole && allowUnproven) {
      throw new CommandException(
          "--whole proves records by their chain; leave out --allow-unproven");
    }
    for (OptionSpec option : givenFilters()) {
      if (whole && !TIMES.contains(option.longestName())) {
        throw new CommandException(
            "--whole packs everyone's records, and takes only --since and --until; leave out "
                + option.longestName()
                + ", or --whole");
      }
    }
  }

  private Export gather(Filter filter, VerifyOptions options) throws IOException {
    try (Progress progress = new Progress("Reading", path, spec.commandLine().getErr())) {
      Trail trail = Trail.at(path).with(options.withProgress(progress));
      return whole ? withReport(trail) : trail.export(filter, selection());
    }
  }

  private Export withReport(Trail trail) throws IOException {
    Instant since = filters.times().since();
    Instant until = filters.times().until();
    Soc2Report report =
        new Soc2Report(
            new Request(
                path, new Scope(since, until, null), evidence.hasIdentity(), Instant.now()));
    Export export = trail.exportWhole(since, until, report);
    ByteArrayOutputStream page = new ByteArrayOutputStream();
    Form.HTML.write(report.finish(export.report()), page);
    export.addReport(page.toByteArray());
    return export;
  }

  /** Only the filters, since other arguments name files of this host. */
  private String selection() {
    List<String> words = new ArrayList<>();
    for (OptionSpec option : givenFilters()) {
      String name = option.longestName();
      if (TIMES.contains(name)) {
        words.add(
            name
                + " "
                + (name.equals("--since") ? filters.times().since() : filters.times().until()));
      } else if (option.arity().max() == 0) {
        words.add(name);
      } else {
        option.originalStringValues().forEach(value -> words.add(name + " " + value));
      }
    }
    return words.isEmpty() ? "all records of the application" : String.join(" ", words);
  }

  private List<OptionSpec> givenFilters() {
    return requireNonNull(spec.mixins().get("filters")).options().stream()
        .map(option -> spec.commandLine().getParseResult().matchedOption(option.longestName()))
        .filter(Objects::nonNull)
        .toList();
  }

  private boolean acceptUnproven(Map<String, List<SeqRange>> unproven, PrintWriter err) {
    unproven.entrySet().stream()
        .limit(MAX_STREAMS_NAMED)
        .forEach(
            stream ->
                Messages.say(
                    err,
                    "stream "
                        + stream.getKey()
                        + ": no signed root covers its matches in "
                        + stream.getValue().stream()
                            .map(SeqRange::toString)
                            .collect(Collectors.joining(", "))));
    if (unproven.size() > MAX_STREAMS_NAMED) {
      Messages.say(
          err,
          "the like holds for " + Note.count(unproven.size() - MAX_STREAMS_NAMED, "more stream"));
    }
    if (!unproven.isEmpty()) {
      Messages.say(
          err,
          allowUnproven
              ? "they are marked as NOT PROVEN"
              : "nothing was written. New records get a root at the next checkpoint, and those of 0.1.0 never do. Try again soon, narrow the times, use --whole, or have --allow-unproven mark them");
    }
    return allowUnproven || unproven.isEmpty();
  }
}
