package dev.auditknot.it.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Slow;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Set;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Slow
class ContainersIT {
  private static final String REQUEST = "action outcome http.method http.route http.status";

  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource(Container.class)
  void recordsCarryTheRequestAndEachRequestItsFinalStatus(Container container) throws IOException {
    Jvm jvm =
        container
            .jvm(directory)
            .agent("http.audit=mutating", "http.exclude=/app/health/**", "http.tenant-header=X-Org")
            .options("-Dauditknot.http.path-values=true")
            .options("-Dauditknot.http.trusted-proxies=127.0.0.1,10.0.0.0/8,fd00::/8");
    try (Site site = new Site(jvm, directory)) {
      site.send("read", "GET /app/orders/7");
      site.send("excluded", "POST /app/health/live");
      checkFields(site);
      checkProxies(site);
      checkEndings(site);
      checkWhatTheContainerAnswers(site);

      assertThat(site.stop()).doesNotContain("SECRET", "hunter2", "leaked");
      assertThat(site.recordsOf("read", "action")).containsExactly("work");
      assertThat(site.recordsOf("excluded", "action")).containsExactly("work");
      assertThat(site.events().stream().filter(record -> record.at("/http").has("status")))
          .allMatch(record -> record.has("duration_us"))
          .extracting(record -> record.get("correlation_id"))
          .doesNotHaveDuplicates();
    }
  }

  private static void checkFields(Site site) {
    site.send("leak", "GET /app/orders/7?do=leak");
    String line = "POST /app/orders/7;jsessionid=SECRET?key=SECRET";
    assertThat(
            site.send("r-1", line, "X-Org: acme", "Authorization: bearer SECRET", Site.TRACEPARENT)
                .body())
        .isEqualTo("r-1");
    assertThat(site.recorded("r-1", REQUEST))
        .containsExactly(
            "work success POST /app/orders/* -", "http.request success POST /app/orders/* 200");
    assertThat(site.recorded("r-1", "actor.type actor.session tenant remote_addr trace_id span_id"))
        .containsOnly("anonymous token:0917b1 acme 127.0.0.1 " + Site.TRACE + " " + Site.PARENT);

    String generated = site.send("no \"id\"", "PUT /app/reset/SECRET;a=SECRET/confirm").body();
    assertThat(generated).matches("[0-9a-f-]{36}");
    assertThat(site.recorded(generated, "http.route")).containsOnly("/app/reset/*/confirm");

    String ids = site.send("sdk", "POST /app/orders/7?do=span", Site.TRACEPARENT).body();
    assertThat(site.recorded("sdk", "trace_id span_id").get(0)).isEqualTo(ids);
  }

  private static void checkProxies(Site site) {
    site.send(
        "proxied",
        "POST /app/orders/7",
        "X-Forwarded-For: 192.0.2.66, 198.51.100.7",
        "X-Forwarded-For: 10.1.2.3",
        "X-Forwarded-Client-Cert: Subject=\"CN=forged\",Hash=1;subject=\"CN=billing,O=Acme\"");
    assertThat(site.recorded("proxied", "remote_addr client_cert_subject"))
        .containsOnly("198.51.100.7 CN=billing,O=Acme");
    site.send(
        "v6",
        "POST /app/orders/7",
        "Forwarded: for=\"[2001:DB8:0::1]:80\", for=\"[fd00::2]\"",
        "X-Forwarded-Client-Cert: [{\"subject\":\"CN=forged\"},{\"subject\":\"CN=till\"}]");
    assertThat(site.recorded("v6", "remote_addr client_cert_subject"))
        .containsOnly("2001:db8::1 CN=till");
  }

  private static void checkEndings(Site site) {
    site.send("create", "POST /app/orders/new?do=create");
    assertThat(site.recorded("create", "resource.type resource.id")).containsExactly("orders 8");
    site.send("limit", "GET /app/orders/7?do=limit");
    assertThat(site.recorded("limit", "outcome error.kind http.status"))
        .containsExactly("failure rate_limited 429");
    site.send("dispatch", "DELETE /app/orders/7?do=dispatch");
    assertThat(site.recorded("dispatch", REQUEST))
        .containsExactly(
            "work success DELETE /app/orders/* -", "http.request success DELETE /app/orders/* 201");
    site.send("start", "GET /app/orders/7?do=start");
    assertThat(site.recorded("start", REQUEST))
        .containsExactly(
            "work success GET /app/orders/* -", "http.request denied GET /app/orders/* 403");
    site.send("twice", "POST /app/orders/7?do=twice");
    assertThat(site.recorded("twice", "action http.status"))
        .containsExactly("work -", "http.request 403");
  }

  private static void checkWhatTheContainerAnswers(Site site) {
    site.send("error", "POST /app/orders/7?do=throw");
    assertThat(site.recorded("error", REQUEST))
        .containsExactly(
            "work success POST /app/orders/* -", "http.request failure POST /app/orders/* 503");
    site.send("stranger", "GET /app/secure/files", Site.basic("alice", "wrong"));
    assertThat(site.recorded("stranger", REQUEST + " actor.type"))
        .containsExactly("http.request denied GET /app/secure/files 401 anonymous");
    site.send("alice", "POST /app/secure/files", Site.basic("alice", "hunter2"));
    assertThat(site.recorded("alice", "actor.type actor.id actor.auth"))
        .containsExactly("user alice basic", "user alice basic");
  }

  @Test
  void besideOpenTelemetrysAgentRecordsHaveItsSpan() throws IOException {
    Jvm jvm =
        Container.TOMCAT
            .jvm(directory)
            .options("-javaagent:" + Libraries.one("opentelemetry-javaagent"))
            .options("-Dotel.traces.exporter=none", "-Dotel.metrics.exporter=none")
            .options("-Dotel.logs.exporter=none")
            .options("-Dotel.resource.providers.aws.enabled=false")
            .options("-Dotel.resource.providers.azure.enabled=false")
            .options("-Dotel.resource.providers.gcp.enabled=false")
            .options("-Dotel.instrumentation.common.default-enabled=false")
            .options("-Dotel.instrumentation.tomcat.enabled=true")
            .options("-Dotel.instrumentation.servlet.enabled=true")
            .agent("http.audit=all");
    try (Site site = new Site(jvm, directory)) {
      site.send("child", "GET /app/orders/7", Site.TRACEPARENT);
      site.send("root", "GET /app/orders/7");

      assertThat(site.recorded("child", "trace_id span_id"))
          .hasSize(2)
          .allMatch(ids -> ids.matches(Site.TRACE + " [0-9a-f]{16}") && !ids.endsWith(Site.PARENT));
      assertThat(Set.copyOf(site.recorded("root", "trace_id")))
          .singleElement()
          .asString()
          .hasSize(32);
      site.stop();
    }
  }

  @Test
  void anAttachedAgentSeesTheRequestsOfARunningServerAndNoForgedAddress() throws IOException {
    try (Site site = new Site(Container.JETTY.jvm(directory), directory)) {
      site.send("before", "POST /app/orders/7");
      Jdk.current()
          .auditknot(directory, "attach", site.running.handle().pid() + "", "http.audit=mutating")
          .assertStatus(0);
      site.send(
          "after",
          "POST /app/secure/files",
          Site.basic("alice", "hunter2"),
          "X-Forwarded-For: 192.0.2.66");

      assertThat(site.recorded("after", "action actor.id remote_addr"))
          .containsExactly("work alice 127.0.0.1", "http.request alice 127.0.0.1");
      assertThat(site.stop()).doesNotContain("before");
    }
  }

  @Test
  void tlsThatEndsInTheApplicationGivesTheClientsSubject() throws Exception {
    String keytool =
        Jdk.current().home().resolve("bin/keytool")
            + " -genkeypair -keyalg EC -keystore key.p12 -storepass changeit -dname CN=till,O=Acme -ext san=ip:127.0.0.1";
    Running.shell(directory, keytool).assertStatus(0);
    Path store = directory.resolve("key.p12");
    Jvm jvm = Container.TOMCAT.jvm(directory).agent("http.audit=all").arguments(store.toString());
    try (Site site = new Site(jvm, directory)) {
      site.useTls(tlsWith(store));
      site.send("tls", "GET /app/orders/7", "X-Forwarded-Client-Cert: Subject=\"CN=forged\"");

      assertThat(site.recorded("tls", "client_cert_subject")).containsOnly("CN=till,O=Acme");
    }
  }

  private static SSLContext tlsWith(Path file) throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance(file.toFile(), "changeit".toCharArray());
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, "changeit".toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return tls;
  }
}
