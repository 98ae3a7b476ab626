package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.agent.cli.console.Progress;
import dev.auditknot.agent.cli.input.FilterOptions;
import dev.auditknot.agent.cli.input.ReadOptions;
import dev.auditknot.agent.cli.output.Caveats;
import dev.auditknot.agent.cli.output.RecordPrinter;
import dev.auditknot.agent.cli.output.ResultLines;
import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Tail;
import dev.auditknot.trail.query.Trail;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "tail",
    description = "Prints the newest records that match, and verifies what it reads.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  java -jar auditknot.jar tail audit -n 50 --actor alice",
      "  java -jar auditknot.jar tail audit -f --outcome denied,failure"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class TailCommand implements Callable<Integer> {
  private static final long POLL_MILLIS = 200;

  @Spec private CommandSpec spec;

  @Option(
      names = {"-n", "--limit"},
      paramLabel = "N",
      description = "How many records; 10 by default.")
  private long count = 10;

  @Option(
      names = {"-f", "--follow"},
      description = "Go on as records are written, until interrupted or a stream breaks.")
  private boolean follow;

  @Mixin private FilterOptions filters;
  @Mixin private ReadOptions reading;

  private final Caveats caveats = new Caveats();

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (count < 0) {
      throw new CommandException("-n takes a number of records from 0 up, not " + count);
    }
    PrintWriter err = spec.commandLine().getErr();
    Filter filter = filters.filter(err);
    try (Progress progress = reading.progress(spec);
        ResultLines lines = new ResultLines(progress);
        RecordPrinter printer = new RecordPrinter(reading.format(), lines)) {
      Trail trail = reading.open(spec, VerifyOptions.DEFAULTS.withProgress(progress));
      Consumer<TrailRecord> sink = record -> printer.print(caveats.noted(record));
      if (!follow) {
        return conclude(trail.newest(filter, count, sink), printer, progress);
      }
      Messages.say(
          err,
          "new records are shown before a signature covers them; any that stay unsigned are named here");
      try (Tail tail = trail.follow(filter, count)) {
        while (true) {
          TrailReport news = new TrailReport(tail.poll(sink), List.of());
          int status = conclude(news, printer, progress);
          if (status != ExitStatus.FINE || !lines.isOpen()) {
            return status;
          }
          Thread.sleep(POLL_MILLIS);
        }
      }
    }
  }

  private int conclude(TrailReport report, RecordPrinter printer, Progress progress) {
    progress.close();
    printer.flush();
    caveats.print(report, spec.commandLine().getErr());
    return report.intact() ? ExitStatus.FINE : ExitStatus.BROKEN;
  }
}
