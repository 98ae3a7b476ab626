package dev.auditknot.it.support;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Builds the command line of a real JVM. */
public final class Jvm {
  private final Path java;
  private final Path directory;
  private final List<String> wrapper = new ArrayList<>();
  // The quick compiler and the serial collector leave the second core to the next test.
  private final List<String> options =
      new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
  private final List<String> classPath = new ArrayList<>();
  private final List<String> arguments = new ArrayList<>();
  private final Map<String, String> environment = new HashMap<>();

  Jvm(Path java, Path directory) {
    this.java = java;
    this.directory = directory;
  }

  /** Adds the built jar as an agent, with these arguments joined by commas. */
  public Jvm agent(String... agentArguments) {
    String joined = String.join(",", agentArguments);
    return options("-javaagent:" + Project.JAR + (joined.isEmpty() ? "" : "=" + joined));
  }

  public Jvm options(String... more) {
    options.addAll(List.of(more));
    return this;
  }

  public Jvm classPath(Path... entries) {
    Stream.of(entries).map(Path::toString).forEach(classPath::add);
    return this;
  }

  /** Adds the jars that these classes come from. */
  public Jvm libraries(Class<?>... members) {
    return classPath(Stream.of(members).map(Project::locationOf).toArray(Path[]::new));
  }

  public Jvm arguments(String... more) {
    arguments.addAll(List.of(more));
    return this;
  }

  public Jvm environment(String name, String value) {
    environment.put(name, value);
    return this;
  }

  /** Puts a program such as {@code prlimit} in front of {@code java}. */
  public Jvm under(String... command) {
    wrapper.addAll(List.of(command));
    return this;
  }

  public Running start() {
    List<String> command = new ArrayList<>(wrapper);
    command.add(java.toString());
    command.addAll(options);
    if (!classPath.isEmpty()) {
      command.addAll(List.of("-cp", String.join(File.pathSeparator, classPath)));
    }
    command.addAll(arguments);
    return Running.start(directory, environment, command);
  }

  public Result run() {
    try (Running running = start()) {
      return running.finish();
    }
  }
}
