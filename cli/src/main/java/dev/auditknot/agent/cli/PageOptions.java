package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.agent.cli.input.CursorFile;
import dev.auditknot.agent.cli.input.FilterOptions;
import dev.auditknot.agent.cli.output.CountBy;
import dev.auditknot.agent.cli.output.OutputFormat;
import dev.auditknot.trail.query.Cursor;
import dev.auditknot.trail.query.Page;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that cut results into pages or count them, as a mixin. */
final class PageOptions {
  private static final int LONG_CURSOR_CHARS = 2000;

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

  long limit() {
    return limit;
  }

  @Nullable CountBy counts(PrintWriter err) {
    return countBy == null ? null : new CountBy(FilterOptions.field(countBy, err));
  }

  /** False if no page was asked for, so that there is nothing to say. */
  boolean sayHowToGoOn(Page page, PrintWriter err) throws IOException {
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
    } else {
      return false;
    }
    return true;
  }

  void checkOptions(OutputFormat format) {
    if (limit < 1) {
      throw new CommandException("--limit takes a number from 1 up, not " + limit);
    }
    if (countBy != null) {
      format.requireNoSchema("--count-by");
    }
  }

  Cursor cursor() throws IOException {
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
