package dev.auditknot.it.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The commands that the jar lists, with their arguments as picocli reads them. */
final class CommandLineApi {
  private CommandLineApi() {}

  static List<String> lines(Path directory) throws IOException, ClassNotFoundException {
    String help = Jdk.current().auditknot(directory, "--help").assertQuiet().out();
    Path classes = Project.ROOT.resolve("cli/target/classes");
    URL[] urls = {
      classes.toUri().toURL(),
      Project.ROOT.resolve("agent-core/target/classes").toUri().toURL(),
      Project.ROOT.resolve("forward/target/classes").toUri().toURL(),
      Product.TRAIL.jar().toUri().toURL()
    };
    List<String> lines = new ArrayList<>();
    try (URLClassLoader loader = new URLClassLoader(urls, CommandLineApi.class.getClassLoader())) {
      for (String name : classNames(classes)) {
        Class<?> type = Class.forName(name, false, loader);
        Command command = type.getAnnotation(Command.class);
        if (command != null) {
          assertThat(help).containsPattern("(?m)^(Usage:| ) " + command.name() + " ");
          facts(new CommandLine(type).getCommandSpec().args())
              .forEach(fact -> lines.add("command " + command.name() + ": " + fact));
        }
      }
    }
    return lines;
  }

  private static List<String> classNames(Path classes) throws IOException {
    return Folders.walk(classes.resolve("dev/auditknot/agent/cli")).stream()
        .map(file -> classes.relativize(file).toString())
        .filter(file -> file.endsWith(".class"))
        .map(file -> file.replace(".class", "").replace('/', '.'))
        .toList();
  }

  private static List<String> facts(List<ArgSpec> arguments) {
    List<String> facts = new ArrayList<>();
    for (ArgSpec argument : arguments) {
      for (String name : names(argument)) {
        String separator = argument.splitRegex();
        facts.add(
            name
                + (" takes " + argument.arity())
                + (argument.isMultiValue() ? ", repeatable" : "")
                + (separator.isEmpty() ? "" : ", split at '" + separator + "'")
                + defaultOf(argument));
        Object[] constants = argument.auxiliaryTypes()[0].getEnumConstants();
        for (Object constant : constants == null ? new Object[0] : constants) {
          facts.add(name + " accepts " + constant.toString().toLowerCase(Locale.ROOT));
        }
      }
    }
    facts.add(
        "requires "
            + arguments.stream()
                .filter(ArgSpec::required)
                .map(argument -> names(argument).get(0))
                .sorted()
                .toList());
    return facts;
  }

  private static List<String> names(ArgSpec argument) {
    return argument instanceof OptionSpec option
        ? List.of(option.names())
        : List.of("argument " + ((PositionalParamSpec) argument).index());
  }

  private static String defaultOf(ArgSpec argument) {
    Object value =
        argument.defaultValue() != null ? argument.defaultValue() : argument.initialValue();
    boolean none =
        argument.required() || value == null || value.equals(false) || value.equals(List.of());
    return none ? "" : ", default " + value;
  }
}
