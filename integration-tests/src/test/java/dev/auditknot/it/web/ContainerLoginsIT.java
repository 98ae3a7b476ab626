package dev.auditknot.it.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.FormLogin;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Slow;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The containers' own logins, and what they refuse before the application sees it. */
@Slow
class ContainerLoginsIT {
  private static final String FIELDS = "action outcome actor.id resource.id http.method http.route";

  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource(Container.class)
  void aFormLoginIsRecordedFromTheRefusedRequestToItsReplay(Container container)
      throws IOException {
    try (Site site =
        new Site(
            container
                .jvm(directory)
                .options("-Dlogin=FORM")
                .agent("http.audit=mutating", "security.audit=true"),
            directory)) {
      FormLogin.check(site);
      assertThat(site.stop()).doesNotContain("hunter2");
    }
  }

  @ParameterizedTest
  @EnumSource(Container.class)
  void eachBasicLoginHasItsResultAndItsRequestsRoute(Container container) throws IOException {
    try (Site site =
        new Site(
            container.jvm(directory).agent("http.audit=all", "security.audit=true"), directory)) {
      site.send("right", "GET /app/secure/files", Site.basic("alice", "hunter2"));
      site.send("wrong", "GET /app/secure/files", Site.basic("alice", "SECRET"));
      site.send("none", "GET /app/secure/files");
      site.send("own", "GET /app/orders/7?do=login&password=hunter2");
      site.send("own-wrong", "GET /app/orders/7?do=login&password=SECRET");

      assertThat(site.recorded("right", FIELDS))
          .containsExactly(
              "auth.login success alice alice GET /app/secure/*",
              "work success alice - GET /app/secure/*",
              "http.request success alice - GET /app/secure/*");
      assertThat(site.recorded("wrong", FIELDS))
          .containsExactly(
              "auth.login denied - alice GET /app/secure/files",
              "http.request denied - - GET /app/secure/files");
      assertThat(site.recorded("none", "action")).containsExactly("http.request");
      assertThat(site.recorded("own", "action outcome actor.id"))
          .startsWith("auth.login success alice", "auth.logout success alice")
          .hasSize(3);
      assertThat(site.recorded("own-wrong", "action outcome resource.id"))
          .containsExactly("auth.login denied alice", "http.request denied -");
      assertThat(site.stop()).doesNotContain("hunter2", "SECRET");
    }
  }

  @Test
  void aRequestThatAHostsValveRefusesHasOneRecord() throws IOException {
    try (Site site =
        new Site(
            Container.TOMCAT
                .jvm(directory)
                .options("-Dallow=10.0.0.0/8")
                .agent("http.audit=mutating"),
            directory)) {
      site.send("valve", "GET /app/orders/7");
      site.stop();

      assertThat(site.recordsOf("valve", "action outcome http.status remote_addr"))
          .containsExactly("http.request denied 403 127.0.0.1");
    }
  }
}
