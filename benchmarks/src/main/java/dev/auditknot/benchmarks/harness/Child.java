package dev.auditknot.benchmarks.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A JVM of the harness's own JDK, which reports one line of figures on standard error. */
public final class Child implements AutoCloseable {
  private static final String MARK = "figures ";

  private final Process process;
  private final BufferedReader errors;

  Child(List<String> arguments, ProcessBuilder.Redirect output) throws IOException {
    List<String> command = new ArrayList<>(arguments);
    command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
    process = new ProcessBuilder(command).redirectOutput(output).start();
    errors = process.errorReader(UTF_8);
  }

  /** Called in the child. */
  public static void report(double... figures) {
    System.err.println(
        MARK + String.join(" ", Arrays.stream(figures).mapToObj(Double::toString).toList()));
  }

  /** Waits for the report, and passes on whatever else the child prints. */
  public double[] figures() throws IOException {
    for (String line = errors.readLine(); line != null; line = errors.readLine()) {
      if (line.startsWith(MARK)) {
        return Stream.of(line.substring(MARK.length()).split(" ", -1))
            .mapToDouble(Double::parseDouble)
            .toArray();
      }
      System.err.println(line);
    }
    throw new IOException("a JVM ended without a result");
  }

  public Process process() {
    return process;
  }

  /** Waits for the end, and tells whether it was a success. */
  boolean succeeds() throws InterruptedException {
    errors.lines().forEach(System.err::println);
    return process.waitFor() == 0;
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
