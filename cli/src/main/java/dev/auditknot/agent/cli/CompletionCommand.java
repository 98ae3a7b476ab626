package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.ExitStatus;
import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = "Prints a script with which Bash and Zsh complete the command auditknot.",
    footerHeading = "%nExample, for ~/.bashrc or ~/.zshrc:%n",
    footer = {
      "  auditknot() { java -jar /opt/auditknot.jar \"$@\"; }",
      "  source <(auditknot completion)"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class CompletionCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    CommandSpec root = spec.root();
    spec.commandLine().getOut().print(AutoComplete.bash(root.name(), root.commandLine()));
    return ExitStatus.FINE;
  }
}
