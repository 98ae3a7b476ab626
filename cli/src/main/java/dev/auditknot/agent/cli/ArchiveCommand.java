package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.agent.cli.console.Termination;
import dev.auditknot.agent.config.ArchiveOptions;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.forward.Sidecar;
import dev.auditknot.agent.forward.archive.Archive;
import dev.auditknot.agent.forward.archive.UploadLoop;
import dev.auditknot.agent.forward.archive.Uploader;
import dev.auditknot.agent.metrics.Samples;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.trail.verify.Note;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "archive",
    description =
        "Uploads a trail's finished segments to S3 from outside the application, until it is stopped.",
    footer = {
      "",
      "Example: archive audit archive.url=s3://acme-audit/bank plugins=auditknot-s3.jar",
      "Run it as the user who writes the trail. Exit status 2 with --once: segments are left."
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class ArchiveCommand implements Callable<Integer> {
  private static final Duration LOOK_PAUSE = Duration.ofSeconds(2);

  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "PATH", description = "A trail, or one stream.")
  private Path path;

  @Parameters(
      index = "1..*",
      paramLabel = "NAME=VALUE",
      description = "The agent's options: config, archive.*, plugins and metrics.listen.")
  private List<String> arguments = new ArrayList<>();

  @Option(names = "--once", description = "Upload what is there, and end.")
  private boolean once;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Warnings warnings = Warnings.onStandardError();
    Options options = Options.load(String.join(",", arguments));
    Uploader uploader = uploader(options, warnings);
    SidecarTrail.serveMetrics(path, options, samples -> measure(uploader, samples), warnings);
    UploadLoop loop = new UploadLoop(uploader, LOOK_PAUSE, () -> !once);
    if (once) {
      return report(uploader, loop.finish(Long.MAX_VALUE));
    }
    Termination termination = new Termination();
    return termination.around(
        () -> {
          while (!termination.isRequested()) {
            Thread.sleep(100);
          }
          return report(uploader, loop.finish(options.get(ArchiveOptions.EXIT_WAIT).toNanos()));
        },
        spec.commandLine().getErr());
  }

  private Uploader uploader(Options options, Warnings warnings) throws IOException {
    if (options.get(ArchiveOptions.URL).isEmpty()) {
      throw new CommandException(
          "no archive is configured; give config=FILE, or archive.url=s3://BUCKET/PREFIX and plugins=auditknot-s3.jar");
    }
    Archive archive = Archive.of(options);
    SidecarTrail.expect(path, once, warnings);
    return new Uploader(archive, () -> Sidecar.streams(path), warnings);
  }

  /** Uploading is all that this process does, so here a failure is ill health. */
  private static void measure(Uploader uploader, Samples samples) {
    uploader.measure(samples);
    if (uploader.isFailing()) {
      samples.unhealthy("the archive is failing");
    }
  }

  private int report(Uploader uploader, Uploader.@Nullable Pass pass) throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    out.println(
        "Archived "
            + Note.count(uploader.stored(), "more segment")
            + " in "
            + uploader.url()
            + "; "
            + Note.count(uploader.lag(), "finished segment")
            + " left.");
    long open = pass == Uploader.Pass.COMPLETE ? uploader.openEnds() : 0;
    if (open > 0) {
      out.println(
          "The active segment of " + Note.count(open, "stream") + " goes up once it is finished.");
    }
    out.flush();
    if (pass == Uploader.Pass.UNSEALED) {
      Messages.say(
          spec.commandLine().getErr(),
          "segments wait for their writer to seal or encrypt them; run this again after it has");
    }
    return pass == Uploader.Pass.COMPLETE ? ExitStatus.FINE : ExitStatus.UNUSABLE;
  }
}
