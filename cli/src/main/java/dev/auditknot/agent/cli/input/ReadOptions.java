package dev.auditknot.agent.cli.input;

import dev.auditknot.agent.cli.console.Progress;
import dev.auditknot.agent.cli.output.OutputFormat;
import dev.auditknot.trail.query.Trail;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code query}, {@code tail} and {@code history} share besides their filters, as a mixin. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class ReadOptions {
  public static final String PATH_HELP =
      "A trail, a stream, a segment, a tar or zip file, or a log file.";

  @Parameters(paramLabel = "PATH", description = PATH_HELP)
  private Path path;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "One of: ${COMPLETION-CANDIDATES}. By default table on a terminal, and else jsonl: the"
              + " records as stored.")
  private @Nullable OutputFormat format;

  @Mixin private ReaderKeyOptions keys;

  public OutputFormat format() {
    return format != null ? format : OutputFormat.byDefault();
  }

  public Progress progress(CommandSpec command) {
    return new Progress("Reading", path, command.commandLine().getErr());
  }

  /** Records the access, if the trail asks for that. */
  public Trail open(CommandSpec command, VerifyOptions options) throws IOException {
    // First, since it refuses a secret key among the arguments, which would be recorded.
    Trail trail = Trail.at(path).with(keys.apply(options));
    AccessLog.record(path, command);
    return trail;
  }
}
