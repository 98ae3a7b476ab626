package dev.auditknot.it.forward;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** A real rsyslog on loopback, which writes the parts of each message that it has parsed. */
final class Rsyslog implements Receiver {
  private final Path log;
  private final Running process;
  private final int port;

  /** With certificates it speaks TLS, and wants a client's certificate from the same authority. */
  Rsyslog(Path dir, Certificates certificates) throws IOException {
    String program = "/usr/sbin/rsyslogd";
    // Not by the PATH, which lacks sbin for most users.
    Project.require(Files.isExecutable(Path.of(program)), "the program " + program);
    log = Files.createFile(dir.resolve("syslog.txt"));
    Path portFile = dir.resolve("syslog.port");
    String tls =
        certificates == null
            ? ""
            : " streamDriver.name=\"gtls\" streamDriver.mode=\"1\" streamDriver.authMode=\"x509/certvalid\"";
    String files =
        certificates == null
            ? ""
            : " defaultNetstreamDriverCAFile=\"%s\" defaultNetstreamDriverCertFile=\"%s\" defaultNetstreamDriverKeyFile=\"%s\""
                .formatted(
                    certificates.file("ca.pem"),
                    certificates.file("server.pem"),
                    certificates.file("server.key"));
    Path config =
        Files.writeString(
            dir.resolve("rsyslog.conf"),
            """
        global(maxMessageSize="128k" workDirectory="%s" net.enableDNS="off"%s)
        module(load="imtcp"%s)
        template(name="parts" type="string" string="%%syslogfacility%% %%app-name%% %%timereported:::date-rfc3339%% %%msg%%\\n")
        ruleset(name="audit") { action(type="omfile" file="%s" template="parts") }
        input(type="imtcp" address="127.0.0.1" port="0" listenPortFileName="%s" ruleset="audit")
        """
                .formatted(dir, files, tls, log, portFile));
    process =
        Running.start(dir, Map.of(), List.of(program, "-n", "-i", "NONE", "-f", config.toString()));
    try {
      App.eventually(() -> assertThat(portFile).as(process.err()).isNotEmptyFile());
    } catch (RuntimeException e) {
      process.close();
      throw e;
    }
    port = Integer.parseInt(Files.readString(portFile).strip());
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
    return MockReceiver.seqs(lines().stream().map(Trails::parse).toList(), stream);
  }

  /** The whole messages; a connection that was cut leaves a part of one. */
  List<String> lines() {
    try {
      Pattern whole =
          Pattern.compile(
              "(?m)^13 shop (\\S+) (\\{.*\"ts\":\"\\1\".*\"prev_hash\":\"\\w{64}\"(,\"sig\":\"[^\"]+\")?})$");
      return whole
          .matcher(new String(Files.readAllBytes(log), UTF_8))
          .results()
          .map(found -> found.group(2))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.close();
  }
}
