package dev.auditknot.it.release;

import dev.auditknot.Audited;
import dev.auditknot.it.support.Artifacts;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Sources;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The scenes of a fixture that need a stack which is not on the tests' class path.
 *
 * @param clock sets the day of a JVM
 */
record Servers(Path directory, Path classes, UnaryOperator<Jvm> clock) {
  private static final String ALICE = Site.basic("alice", "hunter2");

  void grpc() throws IOException {
    String keys = "-genkeypair -keyalg EC -keystore keys.p12 -storepass changeit -dname CN=notes";
    Running.shell(directory, Jdk.current().home() + "/bin/keytool " + keys).assertStatus(0);
    List<String> libraries =
        List.of(
            "io.grpc:grpc-netty-shaded:1.85.1",
            "io.grpc:grpc-stub:1.85.1",
            "org.springframework:spring-jdbc:7.1.0",
            "org.springframework.security:spring-security-core:7.2.0",
            "com.h2database:h2:2.5.252");
    try (Site site = start("service=notes,rpc.audit=all", libraries, "OnGrpc", "GrpcClient")) {
      site.running.send("r-1\tDelete\tn-1\t" + ALICE);
      site.awaited("r-1", 2, "action");
      site.running.finish().assertStatus(0);
    }
    Files.delete(directory.resolve("keys.p12"));
  }

  void stomp() throws IOException {
    String starter = "org.springframework.boot:spring-boot-starter-";
    List<String> libraries = List.of(starter + "websocket:4.2.0", starter + "security:4.2.0");
    try (Site site = start("service=chat", libraries, "OnStomp", "SpringSetup")) {
      WebSocket socket =
          HttpClient.newHttpClient()
              .newWebSocketBuilder()
              .header("Authorization", ALICE.replace("Authorization: ", ""))
              .header("X-Request-Id", "r-2")
              .buildAsync(
                  URI.create("ws://" + site.authority() + "/socket"), new WebSocket.Listener() {})
              .join();
      for (String frame : List.of("CONNECT\naccept-version:1.2", "SEND\ndestination:/rooms/7")) {
        socket.sendText(frame + "\n\n\0", true).join();
      }
      site.awaited("r-2", 1, "action");
      socket.abort();
      site.running.finish().assertStatus(0);
    }
  }

  /** The first of the sources has the main method. */
  private Site start(String options, List<String> libraries, String... sources) throws IOException {
    List<Path> jars = Artifacts.resolve(libraries);
    List<Path> files =
        Stream.of(sources)
            .map(name -> Sources.PROGRAMS.resolve("stacks/" + name + ".java"))
            .toList();
    Jvm jvm =
        Jdk.current()
            .java(directory)
            .agent(options)
            .classPath(Sources.compile(classes.resolve(sources[0]), jars, text -> text, files))
            .libraries(Audited.class)
            .classPath(jars.toArray(Path[]::new))
            .arguments("com.acme." + sources[0]);
    return new Site(clock.apply(jvm), directory);
  }
}
