package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Trails;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.SSLParameters;
import org.junit.jupiter.api.io.TempDir;

class TlsIT {
  private static final List<String> REFUSED =
      List.of("anonymous", "stranger", "public", "misnamed");

  @OnEachJdk
  void onlyATrustedNameAndAClientCertificateGetRecordsThrough(Jdk jdk, @TempDir Path dir)
      throws Exception {
    Certificates certificates = Certificates.make(dir);
    Files.writeString(
        dir.resolve("saved.pem"),
        Files.readString(dir.resolve("ca.pem")).replace("\n", "\r\n"),
        StandardCharsets.UTF_16);
    App.record(dir, 5);
    try (HttpMock https = new HttpMock(server(certificates));
        Rsyslog rsyslog = new Rsyslog(dir, certificates)) {
      https.on("/");
      List<String> options = cases("http", "https://%s:" + https.port());
      options.addAll(cases("syslog", "tls://%s:" + rsyslog.port()));

      Result result = App.forward(jdk, dir, options).assertStatus(2);

      List<String> lines = Trails.lines(dir.resolve("audit")).toList();
      assertThat(https.taken("/")).as(result.err()).isEqualTo(lines);
      App.eventually(() -> assertThat(rsyslog.lines()).isEqualTo(lines));
      assertThat(result.err()).doesNotContain("-good]").contains("TLS failed");
      for (String name : REFUSED) {
        assertThat(result.err())
            .contains("[http-" + name + "] ends with", "[syslog-" + name + "] ends with");
      }
    }
  }

  private static List<String> cases(String type, String url) {
    String named = url.formatted("127.0.0.1");
    String cert = "cert-file=client.pem";
    String key = "key-file=client.key";
    List<String> options =
        App.forwarder(type + "-good", type, named, "ca-file=saved.pem", cert, key);
    options.addAll(App.forwarder(type + "-anonymous", type, named, "ca-file=ca.pem"));
    options.addAll(App.forwarder(type + "-stranger", type, named, "ca-file=other.pem", cert, key));
    options.addAll(App.forwarder(type + "-public", type, named, cert, key));
    // The same socket, under a name that its certificate does not have.
    options.addAll(
        App.forwarder(
            type + "-misnamed", type, url.formatted("localhost"), "ca-file=ca.pem", cert, key));
    return options;
  }

  private static HttpsServer server(Certificates certificates) throws Exception {
    HttpsServer server = HttpsServer.create();
    server.setHttpsConfigurator(
        new HttpsConfigurator(certificates.serverContext()) {
          @Override
          public void configure(HttpsParameters connection) {
            SSLParameters parameters = getSSLContext().getDefaultSSLParameters();
            parameters.setNeedClientAuth(true);
            connection.setSSLParameters(parameters);
          }
        });
    return server;
  }
}
