package dev.auditknot.it.truth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.auditknot.it.support.Artifacts;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Sources;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An EJB behind the container's proxies, on a real WildFly. */
class WildFlyIT {
  @TempDir Path directory;

  @Test
  void aCallOfABeanHasOneRecordAlsoWhereItsViewRefusesIt() throws IOException {
    assumeTrue("true".equals(System.getenv("CI")), "heavy servers run under CI=true");
    Path zip = Artifacts.file("org.wildfly:wildfly-dist:39.0.1.Final:zip");
    Running.shell(
            directory, "%s/bin/jar xf %s && mv wildfly-* server".formatted(Jdk.JDK_17.home(), zip))
        .assertStatus(0);
    Path server = directory.resolve("server");
    Path war = server.resolve("standalone/deployments/ROOT.war");
    Path classes =
        Sources.compile(
            directory.resolve("classes"),
            Artifacts.resolve(List.of("jakarta.platform:jakarta.jakartaee-web-api:10.0.0")),
            text -> text,
            Trails.list(Sources.PROGRAMS.resolve("wildfly"), ".*\\.java"));
    Files.move(classes, Files.createDirectories(war.resolve("WEB-INF")).resolve("classes"));
    Files.createFile(war.resolveSibling("ROOT.war.dodeploy"));
    int port = freePort();
    Jvm jvm =
        Jdk.JDK_17
            .java(directory)
            .agent("include=com.acme", "http.audit=mutating")
            .options(
                "-Djboss.home.dir=" + server,
                "-Djboss.http.port=" + port,
                "-Djboss.https.port=0",
                "-Djboss.management.http.port=0",
                "--add-modules=java.se",
                "-Djava.security.manager=allow")
            .arguments(
                "-jar",
                server + "/jboss-modules.jar",
                "-mp",
                server + "/modules",
                "org.jboss.as.standalone");

    try (Site site = new Site(jvm.start().awaitOut("WFLYSRV0025"), port, directory)) {
      site.send("create", "POST /create");
      site.send("delete", "POST /delete");
      site.send("later", "POST /later");
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  site.events().stream()
                      .map(Trails::action)
                      .anyMatch("notes.create_later"::equals));

      assertThat(site.recorded("create", "action outcome"))
          .containsExactly("notes.create success", "http.request success");
      assertThat(site.recorded("delete", "action outcome answered_by"))
          .containsExactly("notes.delete denied proxy", "http.request denied -");
      assertThat(site.recorded("later", "action")).contains("http.request");
      assertThat(site.events()).map(Trails::action).containsOnlyOnce("notes.create_later");
      assertThat(Trails.records(directory.resolve("audit"), "auditknot.coverage"))
          .map(record -> Site.fields(record, "detail.topic detail.stack"))
          .containsExactly("transactions JTA");
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
