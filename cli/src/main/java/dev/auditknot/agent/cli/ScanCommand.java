package dev.auditknot.agent.cli;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.cli.console.Messages;
import dev.auditknot.agent.cli.output.ScanOutput;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.scan.Scan;
import dev.auditknot.agent.scan.ScanReport;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "scan",
    description = "Shows what the agent would audit, without running the application.",
    footer = {
      "",
      "Example: scan app.jar include=com.acme.billing config=auditknot.properties",
      "Exit status 2: a rule matches nothing, a path cannot resolve, or a class cannot be woven."
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class ScanCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "JAR|NAME=VALUE",
      description = "Jars, Spring Boot jars, WARs or class folders, and the agent's options.")
  private List<String> arguments = new ArrayList<>();

  @Option(names = "--json", description = "Print the report as one JSON object.")
  private boolean json;

  @Override
  public Integer call() throws IOException {
    ScanReport report = scan();
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(ScanOutput.json(report));
    } else {
      ScanOutput.text(report).forEach(out::println);
    }
    out.flush();
    PrintWriter err = spec.commandLine().getErr();
    report.warnings().forEach(warning -> Messages.say(err, "warning: " + warning));
    report.errors().forEach(error -> Messages.say(err, error));
    return report.errors().isEmpty() ? ExitStatus.FINE : ExitStatus.UNUSABLE;
  }

  private ScanReport scan() throws IOException {
    List<String> options = new ArrayList<>();
    List<Path> inputs = new ArrayList<>();
    for (String argument : arguments) {
      if (argument.contains("=") && !new File(argument).exists()) {
        options.add(argument);
      } else {
        inputs.add(Path.of(argument));
      }
    }
    if (inputs.isEmpty()) {
      throw new CommandException("name a jar, a WAR or a folder of classes to scan");
    }
    return Scan.of(Options.load(String.join(",", options)), inputs);
  }
}
