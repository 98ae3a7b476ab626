package dev.auditknot.it.frameworks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** RESTEasy, EJBs behind the container's proxies, JPA and JTA, on a real WildFly. */
@Slow
class WildFlyIT {
  private static final String ALICE = Site.basic("alice", "hunter2");

  @TempDir Path directory;

  static List<Stack> stacks() {
    return Stack.all(Stack.Scene.WILDFLY);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("stacks")
  void keepsTheContractAlsoWhereAViewRefusesACall(Stack stack) throws IOException {
    Service service =
        new Service(stack, directory, "OnWildFly", "Notes", "Resources", "BasicLogin");
    int port = freePort();
    try (Site site =
        new Site(server(service, stack, port).start().awaitOut("WFLYSRV0025"), port, directory)) {
      Contract contract = new Contract(site, Contract.overHttp(site));
      site.send("later", "POST /later", ALICE);
      site.send("refused", "POST /later/refused", ALICE);
      site.send("located", "POST /shelves/3/books/7", ALICE);

      String changed = "action outcome actor.id transaction resource.id";
      String fields = "action outcome actor.id answered_by";
      assertAll(
          contract::check,
          () ->
              assertThat(site.recordsOf("success", changed))
                  .contains("entity.create success alice committed success"),
          () ->
              assertThat(site.recordsOf("rollback", changed))
                  .contains("entity.create failure alice rolled_back rollback"),
          () ->
              assertThat(site.recordsOf("denial", fields)).contains("note.delete denied bob proxy"),
          () ->
              assertThat(site.awaited("later", 3, fields))
                  .hasSize(3)
                  .contains("note.create_later success alice -"),
          () ->
              assertThat(site.awaited("refused", 3, fields))
                  .hasSize(3)
                  .contains("note.delete_later denied alice proxy"),
          () ->
              assertThat(site.recorded("located", "http.route"))
                  .containsOnly("/shelves/{shelf}/books/{book}"),
          () ->
              assertThat(Trails.records(directory.resolve("audit"), "auditknot.coverage"))
                  .isEmpty(),
          () -> assertThat(site.running.out() + site.running.err()).doesNotContain("auditknot:"));
    }
  }

  private Jvm server(Service service, Stack stack, int port) throws IOException {
    Running.shell(
            directory,
            "%s/bin/jar xf %s && mv wildfly-* server"
                .formatted(Jdk.JDK_17.home(), service.jars.get(0)))
        .assertStatus(0);
    Path server = directory.resolve("server");
    Path war = server.resolve("standalone/deployments/ROOT.war");
    Path classes =
        Files.move(
            service.classes, Files.createDirectories(war.resolve("WEB-INF")).resolve("classes"));
    Files.copy(
        Service.PROGRAMS.resolve("persistence.xml"),
        Files.createDirectories(classes.resolve("META-INF")).resolve("persistence.xml"));
    Files.createFile(war.resolveSibling("ROOT.war.dodeploy"));
    return VersionsPageIT.jdkOf(stack)
        .java(directory)
        .agent(Contract.OPTIONS)
        .options(
            "-Djboss.home.dir=" + server,
            "-Djboss.http.port=" + port,
            "-Djboss.https.port=0",
            "-Djboss.management.http.port=0",
            "--add-modules=java.se")
        .arguments(
            "-jar",
            server + "/jboss-modules.jar",
            "-mp",
            server + "/modules",
            "org.jboss.as.standalone");
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
