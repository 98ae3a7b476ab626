package dev.auditknot.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.common.utils.Time;

/**
 * One node that is both broker and controller. It ends with its standard input, from which it takes
 * {@link Commands}; each answer is a line {@code TEXT answers N.}, and N counts from 1.
 */
public final class Broker {
  private static final String SETTINGS =
      """
      process.roles=broker,controller
      node.id=1
      listeners=DIRECT://127.0.0.1:%1$s,CONTROLLER://127.0.0.1:%2$s
      listener.security.protocol.map=DIRECT:PLAINTEXT,CONTROLLER:PLAINTEXT
      inter.broker.listener.name=DIRECT
      controller.listener.names=CONTROLLER
      controller.quorum.voters=1@127.0.0.1:%2$s
      controller.quorum.election.timeout.ms=100
      broker.heartbeat.interval.ms=200
      broker.session.timeout.ms=3000
      auto.create.topics.enable=false
      offsets.topic.replication.factor=1
      offsets.topic.num.partitions=1
      group.initial.rebalance.delay.ms=0
      group.min.session.timeout.ms=1000
      log.cleaner.dedupe.buffer.size=2000000
      num.network.threads=1
      num.io.threads=2
      """;

  private Broker() {}

  /** Takes a directory, the port, the controller's port, and any settings as NAME=VALUE. */
  public static void main(String[] arguments) throws Exception {
    System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "error");
    Path directory = Files.createDirectories(Path.of(arguments[0]));
    Properties settings = new Properties();
    settings.load(new java.io.StringReader(SETTINGS.formatted(arguments[1], arguments[2])));
    settings.put("log.dirs", directory.resolve("data").toString());
    for (String setting : List.of(arguments).subList(3, arguments.length)) {
      String[] parts = setting.split("=", 2);
      settings.put(parts[0], parts[1]);
    }
    int status = 1;
    try {
      if (Files.notExists(directory.resolve("data"))) {
        format(directory.resolve("server.properties"), settings);
      }
      new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM).startup();
      Commands commands = new Commands("127.0.0.1:" + arguments[1]);
      BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      int count = 0;
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        System.out.println(commands.run(line.split(" ", -1)) + " answers " + ++count + ".");
      }
      status = 0;
    } catch (Exception | Error e) {
      System.err.println("The broker failed: " + e);
    } finally {
      // Its threads are no daemons.
      Runtime.getRuntime().halt(status);
    }
  }

  private static void format(Path file, Properties settings) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      settings.store(out, null);
    }
    StorageTool.execute(
        new String[] {
          "format",
          "--cluster-id",
          "YXVkaXRrbm90LXRlc3RzLg",
          "--config",
          file.toString(),
          "--add-scram",
          "SCRAM-SHA-256=[name=auditor,password=s3cr3t-scram]"
        },
        new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
  }
}
