package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.agent.cli.input.DecryptOption;
import dev.auditknot.agent.cli.output.VerdictText;
import dev.auditknot.trail.format.Controls;
import dev.auditknot.trail.verify.Break;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.verify.Verifier;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "anchor",
    description = "Prints each stream's newest record, to keep where this host cannot change it.",
    footerHeading = "%nExample:%n",
    footer = "  java -jar auditknot.jar anchor audit | ssh vault 'cat >> anchors.jsonl'")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class AnchorCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "PATH", description = "A trail, a stream, a segment or a log file.")
  private Path path;

  @Mixin private DecryptOption decrypt;

  @Override
  public Integer call() throws IOException {
    TrailReport report = Verifier.findNewest(path, decrypt.apply(VerifyOptions.DEFAULTS));
    for (StreamReport stream : report.streams()) {
      Break broken = stream.broken();
      if (broken == null) {
        // Changes no line that the agent wrote, and keeps any other the same JSON.
        spec.commandLine().getOut().print(Controls.visible(stream.newest()) + "\n");
      } else {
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
    return report.intact() ? ExitStatus.FINE : ExitStatus.BROKEN;
  }
}
