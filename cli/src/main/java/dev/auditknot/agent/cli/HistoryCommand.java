package dev.auditknot.agent.cli;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.agent.cli.console.Progress;
import dev.auditknot.agent.cli.input.EvidenceOptions;
import dev.auditknot.agent.cli.input.FilterOptions;
import dev.auditknot.agent.cli.input.ReadOptions;
import dev.auditknot.agent.cli.output.Caveats;
import dev.auditknot.agent.cli.output.CountBy;
import dev.auditknot.agent.cli.output.HistoryPrinter;
import dev.auditknot.agent.cli.output.OutputFormat;
import dev.auditknot.agent.cli.output.ResultLines;
import dev.auditknot.agent.cli.output.StatePrinter;
import dev.auditknot.agent.history.History;
import dev.auditknot.agent.history.HistoryPage;
import dev.auditknot.agent.history.StateAt;
import dev.auditknot.agent.report.gather.HeldRecords;
import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Page;
import dev.auditknot.trail.query.Trail;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "history",
    description = {
      "Prints who changed one resource, when, and from what to what, and where the trail has holes.",
      "--resource TYPE:ID, --tenant and --service say which resource is meant. The other filters only choose the records that are shown."
    },
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  java -jar auditknot.jar history audit --resource Owner:7",
      "  java -jar auditknot.jar history audit --resource Owner:7 --changed city",
      "  java -jar auditknot.jar history audit --resource Owner:7 --at 2026-03-01"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class HistoryCommand implements Callable<Integer> {
  /** The filters that say which resource is meant. */
  private static final Set<String> NAMING = Set.of("--resource", "--tenant", "--service");

  @Spec private CommandSpec spec;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "Print the recorded state at this time instead, or at 'now'.")
  private @Nullable String at;

  @Mixin private FilterOptions filters;
  @Mixin private PageOptions paging;
  @Mixin private ReadOptions reading;
  @Mixin private EvidenceOptions evidence;

  private final Caveats caveats = new Caveats();

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    String resource = resource();
    Instant time = filters.times().read("--at", at);
    checkOptions(reading.format());
    HistoryPage page =
        new HistoryPage(
            filters.ofAnyResource(err),
            filters.times().since(),
            filters.times().until(),
            paging.cursor());
    CountBy counts = paging.counts(err);
    Filter own = filters.ofServices(filters.ofTenants(Filter.ALL.resource(resource)));
    TrailReport report;
    boolean delivered;
    try (Progress progress = reading.progress(spec);
        ResultLines lines = new ResultLines(progress);
        HeldRecords held = temporaryFile()) {
      Trail trail =
          reading.open(spec, evidence.apply(VerifyOptions.DEFAULTS.withProgress(progress)));
      History history = new History(own, filters.ofServices(Filter.ALL), held);
      report = history.read(trail, page::notice);
      if (history.isEmpty()) {
        Messages.say(
            err,
            "no record has the resource "
                + resource
                + "; query --count-by resource.type lists the types");
      } else if (time != null) {
        StateAt state = StateAt.of(history, time);
        state.restsOn(ref -> caveats.note(ref.stream(), ref.seq()));
        new StatePrinter(resource, lines).print(state, reading.format());
      }
      if (time == null) {
        print(history, page, counts, lines);
      }
      history.warnings().forEach(warning -> Messages.say(err, warning));
      delivered = lines.isOpen();
    }
    caveats.print(report, err);
    int status = Caveats.status(report);
    if (status == ExitStatus.FINE && delivered) {
      paging.sayHowToGoOn(new Page(report, page.next(), page.more()), err);
    }
    return status;
  }

  private void print(
      History history, HistoryPage page, @Nullable CountBy counts, ResultLines lines) {
    HistoryPrinter printer =
        new HistoryPrinter(reading.format(), lines, spec.commandLine().getErr());
    page.give(
        history,
        counts == null ? paging.limit() : Long.MAX_VALUE,
        step -> {
          caveats.note(step.record().stream(), step.record().seq());
          return counts == null ? printer.print(step) : counts.add(step.record());
        },
        counts == null ? printer::print : printer::mention);
    if (counts == null) {
      printer.finish();
    } else {
      counts.print(reading.format(), paging.limit(), lines);
    }
  }

  private String resource() {
    List<String> given = filters.resources();
    if (given.size() != 1 || !given.get(0).matches("(?s).+:.+")) {
      throw new CommandException(
          "history takes one --resource TYPE:ID, as in --resource Owner:7; query finds the records of several");
    }
    return given.get(0);
  }

  private void checkOptions(OutputFormat format) {
    paging.checkOptions(format);
    if (at == null) {
      return;
    }
    for (OptionSpec option : spec.commandLine().getParseResult().matchedOptions()) {
      if (choosesRecords(option.longestName())) {
        throw new CommandException(
            "--at prints a state, which rests on all records; leave out " + option.longestName());
      }
    }
    format.requireNoSchema("--at");
  }

  private boolean choosesRecords(String option) {
    return !NAMING.contains(option)
        && Stream.of("filters", "paging")
            .anyMatch(mixin -> requireNonNull(spec.mixins().get(mixin)).findOption(option) != null);
  }

  private static HeldRecords temporaryFile() {
    try {
      return new HeldRecords(Path.of(System.getProperty("java.io.tmpdir")));
    } catch (IOException e) {
      throw new CommandException(
          "history needs a temporary file, which cannot be written ("
              + e.getMessage()
              + "); name a directory with room: java -Djava.io.tmpdir=DIR",
          e);
    }
  }
}
