package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.agent.cli.console.Progress;
import dev.auditknot.agent.cli.console.Terminal;
import dev.auditknot.agent.cli.input.EvidenceOptions;
import dev.auditknot.agent.cli.input.FilterOptions;
import dev.auditknot.agent.cli.input.ReadOptions;
import dev.auditknot.agent.cli.output.Caveats;
import dev.auditknot.agent.cli.output.CountBy;
import dev.auditknot.agent.cli.output.OutputFormat;
import dev.auditknot.agent.cli.output.RecordPrinter;
import dev.auditknot.agent.cli.output.ResultLines;
import dev.auditknot.trail.query.Cursor;
import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Page;
import dev.auditknot.trail.query.Trail;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "query",
    description = {
      "Prints the records that match, oldest first, and verifies what it reads.",
      "A record must meet every filter; a repeated filter takes any of its values."
    },
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  java -jar auditknot.jar query audit --resource account:A-1 \\",
      "      --since 2026-03-01 --until 2026-04-01",
      "  java -jar auditknot.jar query audit --outcome denied --count-by actor.id",
      "  java -jar auditknot.jar query audit --action 'auth.*' --since 7d --format csv"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class QueryCommand implements Callable<Integer> {

  @Spec private CommandSpec spec;
  @Mixin private FilterOptions filters;

  @Mixin private PageOptions paging;

  @Mixin private ReadOptions reading;
  @Mixin private EvidenceOptions evidence;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    OutputFormat format = reading.format();
    paging.checkOptions(format);
    long limit = paging.limit();
    Filter filter = filters.filter(err);
    Cursor cursor = paging.cursor();
    CountBy counts = paging.counts(err);
    Caveats caveats = new Caveats();
    Page page;
    boolean delivered;
    try (Progress progress = reading.progress(spec);
        ResultLines lines = new ResultLines(progress)) {
      Trail trail =
          reading.open(spec, evidence.apply(VerifyOptions.DEFAULTS.withProgress(progress)));
      if (counts == null) {
        try (RecordPrinter printer = new RecordPrinter(format, lines)) {
          page = trail.page(filter, cursor, limit, record -> printer.print(caveats.noted(record)));
          printer.flush();
        }
      } else {
        page =
            trail.page(filter, cursor, Long.MAX_VALUE, record -> counts.add(caveats.noted(record)));
        counts.print(format, limit, lines);
      }
      delivered = lines.isOpen();
    }
    caveats.print(page.report(), err);
    int status = Caveats.status(page.report());
    // A cursor would lead past records that were not shown, or not proven.
    if (status == ExitStatus.FINE && delivered) {
      if (!paging.sayHowToGoOn(page, err)
          && page.next().equals(Cursor.START)
          && Terminal.isOutput()) {
        Messages.say(err, "no record matches");
      }
    }
    return status;
  }
}
