package dev.auditknot.it.report;

import static dev.auditknot.it.report.Scribe.of;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens reports in a real browser. Every hostile address is this test's own loopback server. */
class HostileReportIT {
  private static final String RAN = "data-ran=\"yes\"";
  private static final String CONTROLS = "\u001b[31m\u202e\u200b\n";

  @TempDir Path dir;
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private HttpServer server;
  private String hostile;

  @BeforeEach
  void listen() throws IOException {
    Project.requirePrograms("chromium");
    server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.add(exchange.getRequestURI().getPath());
          exchange.sendResponseHeaders(404, -1);
          exchange.close();
        });
    server.start();
    // Short, so that no table cuts the part that would act.
    hostile =
        "\"'></title></style></svg><img src=http://127.0.0.1:"
            + server.getAddress().getPort()
            + "/img><script>document.documentElement.dataset.ran='yes'</script>&lt;"
            + CONTROLS;
  }

  @AfterEach
  void stopListening() {
    if (server != null) {
      server.stop(0);
    }
  }

  @Test
  void hostileTextStaysTextWhereAPlainPageWouldActOnIt() throws Exception {
    writeTrail();
    for (String kind : List.of("soc2", "gdpr")) {
      List<String> call =
          new ArrayList<>(List.of("report", kind, "audit", "--out", kind + ".html"));
      String subject = hostile.substring(0, hostile.indexOf(CONTROLS));
      call.addAll(
          kind.equals("gdpr") ? List.of("--subject", subject, "--tenant", subject) : List.of());
      Jdk.current().auditknot(dir, call.toArray(String[]::new)).assertQuiet();

      String page = open(kind + ".html");

      assertThat(page)
          .contains(
              "&lt;script&gt;document.documentElement",
              "&amp;lt;",
              "\\u001b",
              "\\u202e",
              "\\u200b",
              "<svg")
          .doesNotContain(RAN, "<script", "<img", "\u001b", "\u202e", "\u200b");
      assertThat(requests).isEmpty();
    }

    // The policy alone holds too, were the escaping ever to fail.
    String report = Files.readString(dir.resolve("soc2.html"));
    Files.writeString(dir.resolve("policy.html"), report.replace("<body>", "<body>" + hostile));
    assertThat(open("policy.html")).contains("<script>").doesNotContain(RAN);
    assertThat(requests).isEmpty();

    Files.writeString(dir.resolve("control.html"), "<!DOCTYPE html><body>" + hostile);
    assertThat(open("control.html")).contains(RAN);
    assertThat(requests).contains("/img");
  }

  private void writeTrail() throws Exception {
    String x = hostile;
    String id = x.substring(0, x.indexOf(CONTROLS));
    Scribe stream = new Scribe(dir.resolve("audit"), x).at("02T08:00");
    stream.start("<script>", "host", x, "version", x, "previous", of("stream", x, "reason", x));
    stream.system("weave", "success", "class", x, "methods", List.of(x));
    stream.system("weave", "failure", "class", x, "methods", List.of(x), "reason", x);
    stream.system("gap", "failure", "count", 1, "reason", x, "from_ts", x, "to_ts", x);
    stream.system("access", "success", "user", x, "sudo_user", x, "command", x);
    Map<String, Object> actor =
        of("type", x, "id", x, "label", id, "auth", x, "session", x, "scopes", List.of(x));
    Object[] rest = {
      "tenant",
      id,
      "resource",
      of("type", x, "id", id),
      "detail",
      of(x, x, "list", List.of(x)),
      "error",
      of("kind", x, "type", x, "message", x),
      "source",
      x,
      "transaction",
      x,
      "http",
      of("method", x, "route", x),
      "remote_addr",
      x,
      "client_cert_subject",
      x,
      "correlation_id",
      x,
      "trace_id",
      x,
      "span_id",
      x,
      "truncated",
      List.of(x)
    };
    for (int i = 0; i < 10; i++) {
      stream.event("auth.login", "denied", actor, rest);
    }
    for (String outcome : List.of("success", "failure", "denied", "pending", x)) {
      stream.event(x, outcome, actor, rest);
    }
    stream.at("02T09:00").start(x, "host", x).at("02T10:00").stop(x).save();
  }

  /** Returns the page's elements once it has loaded. */
  private String open(String page) {
    List<String> command =
        new ArrayList<>(
            List.of(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--no-proxy-server",
                "--user-data-dir=" + dir.resolve(page + ".profile")));
    if ("root".equals(System.getProperty("user.name"))) {
      command.add("--no-sandbox");
    }
    command.addAll(List.of("--dump-dom", dir.resolve(page).toUri().toString()));
    try (Running browser = Running.start(dir, Map.of(), command)) {
      return browser.finish().assertStatus(0).out();
    }
  }
}
