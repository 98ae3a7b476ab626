package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.config.MetricsOptions;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.forward.Sidecar;
import dev.auditknot.agent.metrics.MetricsListener;
import dev.auditknot.agent.metrics.Samples;
import dev.auditknot.agent.warn.Warnings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** The trail of {@code forward} and {@code archive}, which may start before the application. */
final class SidecarTrail {
  private SidecarTrail() {}

  /** With no stream yet, a single pass fails, and a lasting run says that it waits. */
  static void expect(Path path, boolean once, Warnings warnings) throws IOException {
    if (Sidecar.streams(path).isEmpty()) {
      if (once) {
        throw new CommandException("no trail found in " + path);
      }
      warnings.once("no stream in " + path + " yet; waiting for one");
    }
  }

  /** Does nothing without {@code metrics.listen}. */
  static void serveMetrics(
      Path path, Options options, Consumer<Samples> measure, Warnings warnings) {
    options
        .get(MetricsOptions.LISTEN)
        .ifPresent(address -> new MetricsListener(address, path, measure, warnings).start());
  }
}
