package dev.auditknot.agent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.capture.Capture;
import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.cli.console.ExitStatus;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.TrailOptions;
import dev.auditknot.agent.weave.Weaving;
import dev.auditknot.trail.format.Controls;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "attach",
    description = "Loads the agent into a running JVM, and weaves the classes already loaded.",
    footer = {"", "Example: attach 4242 include=com.acme.billing dir=/var/log/audit"})
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class AttachCommand implements Callable<Integer> {
  /** What JDK 17 accepts for the jar's path and the options together. */
  private static final int MAX_REQUEST_BYTES = 1024;

  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "PID", description = "The JVM's process id.")
  private long pid;

  @Parameters(index = "1..*", paramLabel = "NAME=VALUE", description = "The agent's options.")
  private List<String> settings = new ArrayList<>();

  @Override
  public Integer call() throws IOException, URISyntaxException {
    if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
      throw new CommandException("this Java has no module jdk.attach; run attach with a full JDK");
    }
    TargetJvm target = TargetJvm.find(pid);
    Map<String, String> properties = target.systemProperties();
    checkTarget(properties);
    String arguments = arguments();
    Options options = checked(arguments, properties);
    File jar = new File(getClass().getProtectionDomain().getCodeSource().getLocation().toURI());
    checkRequest(jar, arguments);
    target.load(jar, arguments);

    Path trail =
        Path.of(properties.getOrDefault("user.dir", "")).resolve(options.get(TrailOptions.DIR));
    boolean files = options.get(TrailOptions.OUTPUT) == TrailOptions.Output.FILE;
    String where = files ? ", into " + Controls.visible(trail.toString()) : "";
    spec.commandLine().getOut().println("Process " + pid + " is now audited" + where);
    return ExitStatus.FINE;
  }

  private void checkTarget(Map<String, String> properties) {
    if (properties.containsKey(Capture.PRESENCE_PROPERTY)) {
      throw new CommandException(
          "process " + pid + " is already audited; other options take a restart");
    }
    String release = properties.getOrDefault("java.specification.version", "");
    if (release.matches("1\\..*|9|1[0-6]")) {
      throw new CommandException(
          "process " + pid + " runs Java " + release + ", and the agent needs 17 or newer");
    }
  }

  /** Both processes read the options file, each from its own working directory. */
  private String arguments() {
    return Stream.of(String.join(",", settings).split(",", -1))
        .map(
            piece ->
                piece.matches("config=[^~\"'].*")
                    ? "config=" + Path.of(piece.substring("config=".length())).toAbsolutePath()
                    : piece)
        .collect(Collectors.joining(","));
  }

  /**
   * Checks the options in this process, where the user sees the error, before the target gets them.
   */
  private static Options checked(String arguments, Map<String, String> properties) {
    Options options = Options.load(arguments, Map.of(), properties);
    Weaving.prepare(options);
    return options;
  }

  private static void checkRequest(File jar, String arguments) {
    if (jar.getPath().contains("=")) {
      throw new CommandException("the JVM cannot load " + jar + "; move it to a path with no =");
    }
    if ((jar + "=" + arguments).getBytes(UTF_8).length > MAX_REQUEST_BYTES) {
      throw new CommandException(
          "the options are too long to send to a JVM; put them in a file, and give config=FILE");
    }
  }
}
