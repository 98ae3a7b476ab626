package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.config.ForwardOptions;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.forward.Sidecar;
import dev.auditknot.agent.warn.Warnings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "forward",
    description =
        "Sends a trail's records to receivers from outside the application, until it is stopped.",
    footer = {
      "",
      "Example: forward audit config=auditknot.properties",
      "Run it as the user who writes the trail. Exit status 2 with --once: records are left."
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class ForwardCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "PATH", description = "A trail, or one stream.")
  private Path path;

  @Parameters(
      index = "1..*",
      paramLabel = "NAME=VALUE",
      description = "The agent's options: config, forward[NAME].*, plugins and metrics.listen.")
  private List<String> arguments = new ArrayList<>();

  @Option(names = "--once", description = "Send what is there, and end.")
  private boolean once;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Sidecar sidecar = start(Warnings.onStandardError());
    if (once) {
      return sidecar.drain() ? ExitStatus.FINE : ExitStatus.UNUSABLE;
    }
    Runtime.getRuntime().addShutdownHook(new Thread(sidecar::stop));
    // Only a signal ends it.
    Thread.currentThread().join();
    return ExitStatus.FINE;
  }

  private Sidecar start(Warnings warnings) throws IOException {
    Options options = Options.load(String.join(",", arguments));
    if (ForwardOptions.forwarders(options).isEmpty()) {
      throw new CommandException(
          "no forwarder is configured; give config=FILE, or forward[NAME].type=TYPE and forward[NAME].url=URL");
    }
    SidecarTrail.expect(path, once, warnings);
    Sidecar sidecar = new Sidecar(path, options, warnings);
    SidecarTrail.serveMetrics(path, options, sidecar::measure, warnings);
    return sidecar;
  }
}
