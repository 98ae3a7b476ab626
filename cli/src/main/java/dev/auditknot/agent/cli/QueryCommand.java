package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.agent.cli.console.Progress;
import dev.auditknot.agent.cli.console.Terminal;
import dev.auditknot.agent.cli.input.CursorFile;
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
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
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
  private static final int LONG_CURSOR_CHARS = 2000;

  @Spec private CommandSpec spec;
  @Mixin private FilterOptions filters;

  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "At most N records, or N values of --count-by.")
  private long limit = Long.MAX_VALUE;

  @Option(
      names = "--after",
      paramLabel = "CURSOR",
      description = "Go on where a query with --limit or --after left off.")
  private @Nullable String after;

  @Option(
      names = "--cursor",
      paramLabel = "FILE",
      description =
          "Go on from the cursor in this file, if it is there, and save the next one in it.")
  private @Nullable Path cursorFile;

  @Option(
      names = "--count-by",
      paramLabel = "FIELD",
      description = "Count the records for each value of a field, most frequent first.")
  private @Nullable String countBy;

  @Mixin private ReadOptions reading;
  @Mixin private EvidenceOptions evidence;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    OutputFormat format = reading.format();
    requireSense(format);
    Filter filter = filters.filter(err);
    Cursor cursor = cursor();
    CountBy counts = countBy == null ? null : new CountBy(FilterOptions.field(countBy, err));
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
    int status = status(page.report());
    // A cursor would lead past records that were not shown, or not proven.
    if (status == ExitStatus.FINE && delivered) {
      sayHowToGoOn(page, err);
    }
    return status;
  }

  private void sayHowToGoOn(Page page, PrintWriter err) throws IOException {
    String state = page.more() ? "more records match" : "no more records match yet";
    if (cursorFile != null) {
      new CursorFile(cursorFile).write(page.next());
      Messages.say(err, state + "; go on with --cursor " + cursorFile);
    } else if (after != null || (limit != Long.MAX_VALUE && countBy == null)) {
      String next = page.next().toString();
      if (next.length() > LONG_CURSOR_CHARS) {
        Messages.say(err, "this cursor is long; --cursor FILE keeps it in a file instead");
      }
      Messages.say(err, state + "; go on with --after " + next);
    } else if (page.next().equals(Cursor.START) && Terminal.isOutput()) {
      Messages.say(err, "no record matches");
    }
  }

  private static int status(TrailReport report) {
    if (!report.intact()) {
      return ExitStatus.BROKEN;
    }
    return report.hasNote(Note.Kind.ENCRYPTED) ? ExitStatus.UNUSABLE : ExitStatus.FINE;
  }

  private void requireSense(OutputFormat format) {
    if (limit < 1) {
      throw new CommandException("--limit takes a number from 1 up, not " + limit);
    }
    if (countBy != null && (format == OutputFormat.ECS || format == OutputFormat.OCSF)) {
      throw new CommandException(
          "--count-by prints table, jsonl or csv; " + format + " is for records");
    }
  }

  private Cursor cursor() throws IOException {
    if (cursorFile != null && after != null) {
      throw new CommandException("--after and --cursor each say where to go on; give one of them");
    } else if (cursorFile != null) {
      return new CursorFile(cursorFile).read();
    }
    try {
      return after == null ? Cursor.START : Cursor.parse(after);
    } catch (IllegalArgumentException e) {
      throw new CommandException("--after: " + e.getMessage(), e);
    }
  }
}
