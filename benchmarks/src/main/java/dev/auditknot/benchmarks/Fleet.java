package dev.auditknot.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import dev.auditknot.benchmarks.harness.Target;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * One stream's backlog goes through the Kafka plug-in to a broker on this machine, and from there
 * through {@code collect}. Each rate includes the start of its JVM, and shares the cores with the
 * broker.
 */
final class Fleet implements Benchmark {
  private static final String AGENT = "agent/target/auditknot.jar";
  private static final String PLUGIN = "agent-kafka/target/auditknot-kafka.jar";

  private final Samples written = new Samples();
  private final Samples forwarded = new Samples();
  private final Samples collected = new Samples();
  private final Samples lineBytes = new Samples();
  private final Samples topicBytes = new Samples();
  private final Samples sealedBytes = new Samples();

  @Override
  public List<Row> run(Effort effort) throws Exception {
    try (Run home = new Run(Contender.AUDITKNOT)) {
      int port = freePort();
      Path built = Path.of("integration-tests/kafka-broker/target");
      String libraries = Files.readString(built.resolve("classpath.txt")).strip();
      Process broker =
          java(
                  "-Xmx512m",
                  "-cp",
                  built.resolve("broker.jar") + File.pathSeparator + libraries,
                  "dev.auditknot.broker.Broker",
                  home.directory().toString(),
                  "" + port,
                  "" + freePort())
              .start();
      try (Writer commands = broker.outputWriter(UTF_8);
          BufferedReader answers = broker.inputReader(UTF_8)) {
        for (int round = 0; round < effort.rounds(); round++) {
          String topic = "round" + round;
          commands.append("create ").append(topic).append(" 1\n").flush();
          if (answers.readLine() == null) {
            throw new IOException("the broker did not start");
          }
          measure(
              effort, "127.0.0.1:" + port, topic, home.directory().resolve("data/" + topic + "-0"));
        }
      } finally {
        broker.destroyForcibly().waitFor();
      }
    }
    String line = "the line as stored";
    return List.of(
        new Row(
            "fleet: records a second into Kafka", forwarded, "the writer", written, Target.NONE),
        new Row("fleet: records a second collected", collected, "the writer", written, Target.NONE),
        new Row("fleet: bytes a record in the topic", topicBytes, line, lineBytes, Target.NONE),
        new Row(
            "fleet: bytes a record collected and sealed",
            sealedBytes,
            line,
            lineBytes,
            Target.NONE));
  }

  private void measure(Effort effort, String url, String topic, Path partition) throws Exception {
    int calls = effort.pick(10_000, 300_000);
    long records = (long) calls + calls / 2;
    try (Run source = new Run(Contender.AUDITKNOT, "rotate.size=" + effort.pick(1, 64) + "MB");
        Run copy = new Run(Contender.AUDITKNOT)) {
      written.add(source.measure(Sustained.class, calls)[0]);
      String from = Contender.AUDITKNOT.output(source.directory()).toString();
      Path to = Contender.AUDITKNOT.output(copy.directory());
      forwarded.add(
          records
              / seconds(
                  java(
                      "-jar",
                      AGENT,
                      "forward",
                      "--once",
                      from,
                      "plugins=" + PLUGIN,
                      "forward[k].type=kafka",
                      "forward[k].url=" + url,
                      "forward[k].topic=" + topic)));
      collected.add(
          records
              / seconds(
                  java(
                      "-Xmx256m",
                      "-jar",
                      AGENT,
                      "collect",
                      to.toString(),
                      "--plugins=" + PLUGIN,
                      "--url=" + url,
                      "--topic=" + topic,
                      "--group=" + topic,
                      "--until-caught-up")));
      copy.check(records);
      Path active = files(to, "\\d+\\.jsonl").get(0);
      long sealed = Long.parseLong(active.getFileName().toString().replace(".jsonl", "")) - 1;
      topicBytes.add(bytes(files(partition, ".*\\.log")) / records);
      sealedBytes.add(bytes(files(to, ".*\\.zst")) / sealed);
      try (Stream<String> lines = Files.lines(active)) {
        lineBytes.add(bytes(List.of(active)) / lines.count());
      }
    }
  }

  private static double seconds(ProcessBuilder command) throws IOException, InterruptedException {
    long start = System.nanoTime();
    if (command.redirectOutput(ProcessBuilder.Redirect.DISCARD).start().waitFor() != 0) {
      throw new IOException("failed: " + command.command());
    }
    return (System.nanoTime() - start) / 1e9;
  }

  private static ProcessBuilder java(String... arguments) {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
  }

  private static List<Path> files(Path directory, String regex) throws IOException {
    try (Stream<Path> all = Files.walk(directory)) {
      return all.filter(file -> file.getFileName().toString().matches(regex)).toList();
    }
  }

  private static double bytes(List<Path> files) {
    return files.stream().mapToLong(file -> file.toFile().length()).sum();
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
