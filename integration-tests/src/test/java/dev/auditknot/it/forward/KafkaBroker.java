package dev.auditknot.it.forward;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * One real broker with three doors: a direct one, one behind a relay, and one with TLS and SCRAM.
 */
final class KafkaBroker implements AutoCloseable {
  static final String PASSWORD = "s3cr3t-scram";

  final int directPort;
  final int relayedPort;
  final int securePort;
  final Relay relay;
  final Path authority;
  private final Path home;
  private final Jvm jvm;
  private Running running;
  private int commands;

  KafkaBroker(Path home) throws IOException {
    this.home = home;
    Certificates certificates = Certificates.make(home);
    authority = certificates.file("ca.pem");
    relay = new Relay(this::relayedPort);
    List<Integer> ports = freePorts(4);
    directPort = ports.get(0);
    relayedPort = ports.get(1);
    securePort = ports.get(2);
    String listeners =
        "DIRECT://127.0.0.1:%d,RELAYED://127.0.0.1:%d,SECURE://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d";
    Path built = Project.ROOT.resolve("integration-tests/kafka-broker/target");
    jvm =
        Jdk.JDK_17
            .java(home)
            .options("-Xmx384m")
            .classPath(
                built.resolve("broker.jar"),
                Path.of(Files.readString(built.resolve("classpath.txt")).strip()))
            .arguments(
                "dev.auditknot.broker.Broker",
                "node",
                "" + directPort,
                "" + ports.get(3),
                "listeners=" + listeners.formatted(ports.toArray()),
                "advertised.listeners="
                    + listeners.formatted(directPort, relay.port(), securePort, ports.get(3)),
                "listener.security.protocol.map=DIRECT:PLAINTEXT,RELAYED:PLAINTEXT,SECURE:SASL_SSL,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms=SCRAM-SHA-256",
                "listener.name.secure.scram-sha-256.sasl.jaas.config=" + login(""),
                "ssl.keystore.type=PKCS12",
                "ssl.keystore.password=store",
                "ssl.keystore.location=" + certificates.file("server.p12"));
    start();
  }

  static String login(String password) {
    return "org.apache.kafka.common.security.scram.ScramLoginModule required username=\"auditor\" password=\""
        + password
        + "\";";
  }

  void kill() {
    running.close();
  }

  void start() {
    running = jvm.start();
    commands = 0;
  }

  void create(String topic, int partitions) {
    ask("create " + topic + " " + partitions);
  }

  void send(String topic, String key, String value) {
    ask(
        "send "
            + topic
            + " "
            + key
            + " "
            + Base64.getEncoder().encodeToString(value.getBytes(UTF_8)));
  }

  /** The values of the messages with this key, in order. */
  List<String> values(String topic, String key) {
    ask("dump " + topic + " dump.txt");
    try (Stream<String> lines = Files.lines(home.resolve("dump.txt"))) {
      return lines
          .filter(line -> line.startsWith(key + " "))
          .map(line -> line.substring(key.length() + 1))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits until this many members of the group have partitions. */
  void awaitMembers(String group, int count) {
    App.eventually(() -> assertThat(ask("members " + group)).isEqualTo("" + count));
  }

  @Override
  public void close() throws IOException {
    kill();
    relay.close();
  }

  private int relayedPort() {
    return relayedPort;
  }

  private String ask(String command) {
    String end = " answers " + ++commands + ".";
    String out = running.send(command).awaitOut(end).out();
    return out.substring(out.lastIndexOf('\n', out.indexOf(end)) + 1, out.indexOf(end));
  }

  /** Below the range that the system hands out, so that none is taken while the broker is down. */
  private static List<Integer> freePorts(int count) {
    return new Random()
        .ints(20_000, 30_000)
        .distinct()
        .filter(KafkaBroker::isFree)
        .limit(count)
        .boxed()
        .toList();
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getByName("127.0.0.1"))) {
      return socket.isBound();
    } catch (IOException e) {
      return false;
    }
  }
}
