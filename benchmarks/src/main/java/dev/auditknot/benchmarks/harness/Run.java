package dev.auditknot.benchmarks.harness;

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

  private final Contender contender;
  private final Path directory;
  private final List<String> jvmOptions =
      new ArrayList<>(List.of("-Xms1g", "-Xmx1g", "-XX:+UseG1GC", "-XX:+AlwaysPreTouch"));

  /** Only Auditknot's JVM gets the agent, with its defaults but for these options. */
  public Run(Contender contender, String... agentOptions) throws IOException {
    this.contender = contender;
    directory = Files.createTempDirectory(Files.createDirectories(WORK), "run");
    if (contender == Contender.AUDITKNOT) {
      String dir = contender.output(directory).toString();
      jvmOptions.add(
          "-javaagent:"
              + AGENT
              + "=service=bank,dir="
              + dir
              + ","
              + String.join(",", agentOptions));
    }
  }

  public Path directory() {
    return directory;
  }

  public List<String> jvmOptions() {
    return List.copyOf(jvmOptions);
  }

  /** Starts a main class, whose arguments are the contender, the directory and the amount. */
  public Child start(Class<?> main, int amount, Redirect output) throws IOException {
    List<String> arguments = new ArrayList<>(jvmOptions);
    arguments.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    arguments.addAll(List.of(contender.name(), directory.toString(), String.valueOf(amount)));
    return new Child(arguments, output);
  }

  /** Runs a main class to its end, and returns what it reported. */
  public double[] measure(Class<?> main, int amount) throws IOException, InterruptedException {
    try (Child child = start(main, amount, Redirect.INHERIT)) {
      double[] figures = child.figures();
      if (!child.succeeds()) {
        throw new IOException(contender.title() + "'s JVM failed");
      }
      return figures;
    }
  }

  /** Fails unless each call has its record, and a trail passes {@code verify --strict}. */
  public void check(long calls) throws IOException, InterruptedException {
    Path output = contender.output(directory);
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
}
