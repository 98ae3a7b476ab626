package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.cli.input.EvidenceOptions;
import dev.auditknot.agent.cli.input.FilterOptions;
import dev.auditknot.agent.cli.input.ReaderKeyOptions;
import dev.auditknot.agent.view.ViewedTrail;
import dev.auditknot.agent.view.Viewer;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.BindException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "view",
    description = {
      "Serves a read-only page for browsing a trail, on 127.0.0.1, and prints its address.",
      "The filters confine what the page can show. It runs until it is interrupted."
    },
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  java -jar auditknot.jar view audit --anchor anchors.jsonl",
      "  java -jar auditknot.jar view audit --tenant acme --port 8480"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class ViewCommand implements Callable<Integer> {
  private static final int MAX_PORT = 65_535;

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "PATH",
      description = "A trail, a stream, a segment, an export, a tar or zip file, or a log file.")
  private Path path;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The port; 0, the default, takes any that is free.")
  private int port;

  @Mixin private FilterOptions filters;
  @Mixin private ReaderKeyOptions keys;
  @Mixin private EvidenceOptions evidence;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (port < 0 || port > MAX_PORT) {
      throw new CommandException("--port takes a number from 0 to 65535, not " + port);
    }
    ViewedTrail trail =
        new ViewedTrail(path, keys.apply(evidence.apply(VerifyOptions.DEFAULTS)), filters, spec);
    try (Viewer viewer = new Viewer(trail, port)) {
      Runtime.getRuntime().addShutdownHook(new Thread(viewer::close));
      PrintWriter out = spec.commandLine().getOut();
      out.println(viewer.address());
      out.flush();
      new CountDownLatch(1).await();
    } catch (BindException e) {
      throw new CommandException(
          "cannot listen on port "
              + port
              + " ("
              + e.getMessage()
              + "); give another --port, or 0 for any",
          e);
    }
    return ExitStatus.FINE;
  }
}
