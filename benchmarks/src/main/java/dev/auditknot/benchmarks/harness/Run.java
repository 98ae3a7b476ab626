package dev.auditknot.benchmarks.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.benchmarks.contender.Contender;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** One measurement of one contender, with a directory that is removed afterwards. */
public final class Run implements AutoCloseable {
  /** On the disk to measure. The paths are relative to the checkout, where run.sh starts us. */
  public static final Path WORK =
      Path.of(System.getenv().getOrDefault("BENCHMARK_DIR", "benchmarks/target/work"));

  private static final String AGENT = "agent/target/auditknot.jar";

  public static final List<String> HEAP =
      List.of("-Xms1g", "-Xmx1g", "-XX:+UseG1GC", "-XX:+AlwaysPreTouch");

  private final Contender contender;
  private final Path directory;
  private final String agentOptions;
  private String agent = AGENT;

  /** Only Auditknot's JVM gets the agent, with its defaults but for these options. */
  public Run(Contender contender, String... agentOptions) throws IOException {
    this.contender = contender;
    this.directory = Files.createTempDirectory(Files.createDirectories(WORK), "run");
    this.agentOptions = String.join(",", agentOptions);
  }

  /** Gives the JVM another build of the agent. This build still checks the trail. */
  public Run withAgent(Path jar) {
    agent = jar.toString();
    return this;
  }

  public Path directory() {
    return directory;
  }

  public String agentFlag() {
    String dir = agentOptions.contains("output=") ? "" : "dir=" + output();
    return "-javaagent:" + agent + "=service=bank," + dir + "," + agentOptions;
  }

  public List<String> jvmOptions() {
    return contender == Contender.AUDITKNOT
        ? Stream.concat(HEAP.stream(), Stream.of(agentFlag())).toList()
        : HEAP;
  }

  /** Starts a main class, whose arguments are the contender, the directory and the amount. */
  public Child start(Class<?> main, int amount, Redirect output) throws IOException {
    return start(jvmOptions(), main, amount, output);
  }

  public Child startWithoutAgent(Class<?> main, int amount) throws IOException {
    return start(HEAP, main, amount, Redirect.INHERIT);
  }

  /** Runs a main class to its end, and returns what it reported. */
  public double[] measure(Class<?> main, int amount) throws IOException, InterruptedException {
    return start(main, amount, Redirect.INHERIT).result();
  }

  /** Fails unless the trail has so many records whose action matches the pattern. */
  public void checkAction(String action, long expected) throws IOException {
    List<String> command = List.of("-jar", AGENT, "query", output().toString(), "--action", action);
    try (Child query = new Child(command, Redirect.PIPE)) {
      long records = query.process().inputReader(UTF_8).lines().count();
      if (records != expected) {
        throw new IOException("the trail has " + records + " of " + action + ", not " + expected);
      }
    }
  }

  /** Fails unless each call has its record, and a trail passes {@code verify --strict}. */
  public void check(long calls) throws IOException, InterruptedException {
    Path output = output();
    long records = Records.count(output);
    if (records != calls) {
      throw new IOException(
          contender.title() + " wrote " + records + " whole records for " + calls + " calls");
    }
    if (contender == Contender.AUDITKNOT) {
      File report = directory.resolve("verify.txt").toFile();
      List<String> command = List.of("-jar", AGENT, "verify", "--strict", output.toString());
      try (Child verify = new Child(command, Redirect.to(report))) {
        if (!verify.succeeds()) {
          throw new IOException("verify --strict failed:\n" + Files.readString(report.toPath()));
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private Path output() {
    return contender.output(directory);
  }

  private Child start(List<String> jvmOptions, Class<?> main, int amount, Redirect output)
      throws IOException {
    List<String> arguments = new ArrayList<>(jvmOptions);
    arguments.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    arguments.addAll(List.of(contender.name(), directory.toString(), String.valueOf(amount)));
    return new Child(arguments, output);
  }
}
