package dev.auditknot.agent.cli.input;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.trail.query.Filter;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options {@code --since} and {@code --until}, as a mixin. */
public final class TimeOptions {
  private final Instant now = Instant.now();

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description =
          "From this time on: 2026-03-01, 2026-03-01T09:30+01:00, or 7d for a week ago. With no"
              + " offset it is UTC.")
  private @Nullable String since;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "Before this time. A date is its first moment: March ends at 2026-04-01.")
  private @Nullable String until;

  public @Nullable Instant since() {
    return read("--since", since);
  }

  public @Nullable Instant until() {
    Instant from = since();
    Instant to = read("--until", until);
    if (from != null && to != null && !from.isBefore(to)) {
      throw new CommandException(
          "no time lies from --since "
              + from
              + " to before --until "
              + to
              + "; for one whole day, give the next day as --until");
    }
    return to;
  }

  Filter narrow(Filter filter) {
    Instant from = since();
    Instant to = until();
    Filter later = from == null ? filter : filter.since(from);
    return to == null ? later : later.until(to);
  }

  /** Null for no text. */
  public @Nullable Instant read(String option, @Nullable String text) {
    try {
      return text == null ? null : TypedTime.parse(text, now);
    } catch (IllegalArgumentException e) {
      throw new CommandException(option + ": " + e.getMessage(), e);
    }
  }
}
