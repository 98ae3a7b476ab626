package dev.auditknot.it.forward;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A real syslog-ng on loopback with its default limits, which writes each message's text. */
final class SyslogNg implements Receiver {
  private static final Path HOME = Project.ROOT.resolve("target/tools/syslog-ng/usr");

  private final Path log;
  private final Running process;
  private final int port;

  SyslogNg(Path dir) throws IOException {
    Path program = HOME.resolve("sbin/syslog-ng");
    Project.require(Files.isExecutable(program), "syslog-ng, which .ci/install unpacks");
    Path libraries = HOME.resolve("lib/syslog-ng");
    Path modules = Trails.list(libraries, "\\d.*").get(0);
    log = Files.createFile(dir.resolve("syslog-ng.txt"));
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      port = free.getLocalPort();
    }
    Path config =
        Files.writeString(
            dir.resolve("syslog-ng.conf"),
            """
            @version: %s
            options { use-dns(no); dns-cache(no); };
            log {
              source { syslog(ip("127.0.0.1") port(%d) transport("tcp")); };
              filter { facility(13) and program("shop"); };
              destination { file("%s" template("${MESSAGE}\\n")); };
            };
            """
                .formatted(modules.getFileName(), port, log));
    process =
        Running.start(
            dir,
            Map.of("LD_LIBRARY_PATH", libraries.toString()),
            List.of(
                program.toString(),
                "--foreground",
                "--stderr",
                "--no-caps",
                "--cfgfile=" + config,
                "--module-path=" + modules,
                "--persist-file=" + dir.resolve("syslog-ng.persist"),
                "--pidfile=" + dir.resolve("syslog-ng.pid"),
                "--control=" + dir.resolve("syslog-ng.ctl")));
    try {
      App.eventually(() -> assertThat(process.err()).contains("starting up"));
    } catch (RuntimeException e) {
      process.close();
      throw e;
    }
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public List<String> options(int target) {
    return App.forwarder("it", "syslog", "tcp://127.0.0.1:" + target);
  }

  @Override
  public Set<Long> received(String stream) {
    return MockReceiver.seqs(messages(), stream);
  }

  List<JsonNode> messages() {
    try {
      String text = new String(Files.readAllBytes(log), UTF_8);
      return text.substring(0, text.lastIndexOf('\n') + 1).lines().map(Trails::parse).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.close();
  }
}
