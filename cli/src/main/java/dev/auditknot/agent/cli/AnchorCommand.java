package dev.auditknot.agent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.agent.cli.input.ReadOptions;
import dev.auditknot.agent.cli.input.ReaderKeyOptions;
import dev.auditknot.agent.cli.output.VerdictText;
import dev.auditknot.agent.process.Daemons;
import dev.auditknot.trail.format.Controls;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.time.Authority;
import dev.auditknot.trail.time.Stamper;
import dev.auditknot.trail.verify.Anchor;
import dev.auditknot.trail.verify.AnchorFile;
import dev.auditknot.trail.verify.Break;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.verify.Verifier;
import dev.auditknot.trail.verify.VerifyOptions;
import dev.auditknot.trail.write.Faults;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "anchor",
    description = "Prints each stream's newest record, to keep where this host cannot change it.",
    footerHeading = "%nExample:%n",
    footer = "  java -jar auditknot.jar anchor audit | ssh vault 'cat >> anchors.jsonl'")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class AnchorCommand implements Callable<Integer> {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final int MAX_FAILURES = 3;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "PATH", description = ReadOptions.PATH_HELP)
  private Path path;

  @Option(
      names = "--known",
      paramLabel = "FILE",
      description =
          "Leave out the anchors that this file holds already. It may be empty. Repeatable.")
  private List<Path> knownFiles = new ArrayList<>();

  @Option(
      names = "--timestamp",
      paramLabel = "URL",
      description =
          "Also have this RFC 3161 authority stamp each stream's newest signed record, and keep the token in the stream's directory.")
  private @Nullable String authorityUrl;

  @Mixin private ReaderKeyOptions keys;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Stamper stamper = authorityUrl == null ? null : stamper(authorityUrl);
    Set<Anchor> known = known();
    TrailReport report = Verifier.findNewest(path, keys.apply(VerifyOptions.DEFAULTS));
    for (StreamReport stream : report.streams()) {
      Break broken = stream.broken();
      if (broken == null && !known.contains(anchorOf(stream))) {
        // Changes no line that the agent wrote, and keeps any other the same JSON.
        spec.commandLine().getOut().print(Controls.visible(stream.newest()) + "\n");
      } else if (broken != null) {
        Messages.say(
            spec.commandLine().getErr(),
            "no anchor for the broken stream "
                + stream.stream()
                + ": "
                + VerdictText.where(broken)
                + ": "
                + broken.reason());
      }
    }
    // The anchors count whatever the authority does.
    spec.commandLine().getOut().flush();
    boolean stamped = stamper == null || stamp(stamper, report);
    if (!report.intact()) {
      return ExitStatus.BROKEN;
    }
    return stamped ? ExitStatus.FINE : ExitStatus.UNUSABLE;
  }

  private Stamper stamper(String url) {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new CommandException(
          "--timestamp keeps its tokens in each stream's directory, so name a trail or a stream, and not a file");
    }
    try {
      return new Stamper(new Authority(url, TIMEOUT, Daemons.onDemand("auditknot-http")));
    } catch (IllegalArgumentException e) {
      throw new CommandException("--timestamp " + e.getMessage(), e);
    }
  }

  /**
   * Gives up after a few failures in a row, so that a dead authority is not waited for again and
   * again.
   */
  private boolean stamp(Stamper stamper, TrailReport report) throws InterruptedException {
    PrintWriter err = spec.commandLine().getErr();
    boolean all = true;
    int failures = 0;
    for (StreamReport stream : report.streams()) {
      if (failures == MAX_FAILURES) {
        Messages.say(err, "no timestamp was asked for the remaining streams");
        break;
      } else if (stream.broken() != null) {
        continue;
      }
      Path inTrail = path.resolve(stream.stream());
      try {
        stamper.stamp(Files.isDirectory(inTrail) ? inTrail : path, stream.lastSeq(), time -> {});
        failures = 0;
      } catch (IOException e) {
        Messages.say(err, "no timestamp for stream " + stream.stream() + ": " + Faults.describe(e));
        all = false;
        failures++;
      }
    }
    return all;
  }

  private Set<Anchor> known() throws IOException {
    Set<Anchor> known = new HashSet<>();
    for (Path file : knownFiles) {
      if (!Files.isRegularFile(file) || Files.size(file) > 0) {
        known.addAll(AnchorFile.read(file));
      }
    }
    return known;
  }

  private static Anchor anchorOf(StreamReport stream) throws IOException {
    TrailRecord newest = TrailRecord.parse(stream.newest().getBytes(UTF_8));
    return new Anchor(newest.stream(), newest.seq(), String.valueOf(newest.text("prev_hash")));
  }
}
