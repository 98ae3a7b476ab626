package dev.auditknot.it.frameworks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.acme.container.Once;
import dev.auditknot.Audited;
import dev.auditknot.it.changes.Clinic;
import dev.auditknot.it.support.Artifacts;
import dev.auditknot.it.support.FormLogin;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Sources;
import dev.auditknot.it.support.Trails;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each integration on the versions that it claims. */
@Slow
class VersionsIT {
  private static final Path TESTS =
      Project.ROOT.resolve("integration-tests/src/test/java/com/acme");
  private static final String ALICE = Site.basic("alice", "hunter2");

  @TempDir Path directory;
  private Stack stack;
  private List<Path> jars;

  static Stream<Stack> stacks() {
    return Stack.all().stream().filter(one -> !one.scene().hasOwnTest());
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("stacks")
  void integrationsFitAndTheirRecordsAreWhole(Stack given) throws IOException {
    assumeTrue(given.toString().contains(System.getProperty("stack", "")), "-Dstack names another");
    stack = given;
    jars = Artifacts.resolve(stack.coordinates());
    stack.claims().values().forEach(this::jar);

    switch (stack.scene()) {
      case TOMCAT -> container("OnTomcat");
      case JETTY -> container("OnJetty", "Jetties");
      case CLASSIC_JETTY -> container("OnJavaxJetty", "Jetties");
      case UNDERTOW -> container("OnUndertow");
      case SPRING -> spring();
      case HIBERNATE -> hibernate();
      case LIBRARIES -> libraries();
      case TRACING_AGENT -> tracingAgent();
      case KOTLIN -> kotlin();
      case MOCKITO -> mockito();
      case RESULTS -> results();
      case DROPWIZARD -> dropwizard();
      default -> throw new AssertionError("it has a test of its own");
    }

    String loaded = Files.readString(directory.resolve("loaded.txt"));
    for (Stack.Framework framework : stack.claims().keySet()) {
      assertThat(framework.classes).allMatch(name -> loaded.contains(name + " "));
    }
  }

  private void container(String main, String... more) throws IOException {
    List<Path> sources =
        Stream.concat(Stream.of(main, "Counter", "Spans"), Stream.of(more))
            .map(name -> TESTS.resolve("web/" + name + ".java"))
            .toList();
    Path[] tracing = Libraries.named("opentelemetry-api", "opentelemetry-co", "opentelemetry-sdk");
    jars = Stream.concat(jars.stream(), Stream.of(tracing)).toList();
    Jvm jvm = program(sources).agent("http.audit=mutating").arguments("com.acme.web." + main);
    // Before Servlet 4 a servlet's pattern is not told, so the route is the masked path.
    String route = stack.toString().matches(".*-(8\\.5|9\\.4)\\..*") ? "7" : "*";
    String fields = "action outcome http.route http.status remote_addr";
    String work = "work success /app/orders/" + route + " - 127.0.0.1";
    String request = "http.request %s /app/orders/" + route + " %s 127.0.0.1";
    try (Site site = new Site(jvm, directory)) {
      site.send("plain", "POST /app/orders/7", "X-Forwarded-For: 192.0.2.66");
      assertThat(site.recorded("plain", fields))
          .containsExactly(work, request.formatted("success", 200));
      site.send("dispatch", "DELETE /app/orders/7?do=dispatch");
      assertThat(site.recorded("dispatch", fields))
          .containsExactly(work, request.formatted("success", 201));
      site.send("start", "GET /app/orders/7?do=start");
      assertThat(site.recorded("start", fields))
          .containsExactly(work, request.formatted("denied", 403));

      site.send("stranger", "GET /app/secure/files", Site.basic("alice", "wrong"));
      assertThat(site.recorded("stranger", "outcome http.status")).containsExactly("denied 401");
      site.send("alice", "POST /app/secure/files", ALICE);
      assertThat(site.recorded("alice", "actor.id actor.auth"))
          .containsExactly("alice basic", "alice basic");
      site.stop();
    }
    Files.move(directory.resolve("audit"), directory.resolve("basic"));
    try (Site site =
        new Site(jvm.options("-Dlogin=FORM", "-Dauditknot.security.audit=true"), directory)) {
      FormLogin.check(site);
      site.stop();
    }
  }

  private void spring() throws IOException {
    Jvm jvm =
        program(List.of(Sources.PROGRAMS.resolve("OnSpring.java")))
            .agent("http.audit=all", "security.audit=true")
            .arguments("com.acme.OnSpring");
    String fields = "action outcome actor.id transaction http.status";
    String login = "auth.login success alice - -";
    try (Site site = new Site(jvm, directory)) {
      site.send("later", "POST /later/7", ALICE);
      assertThat(site.recorded("later", "action actor.id http.route"))
          .contains("work alice /later/{name}", "http.request alice /later/{name}");
      site.send("saved", "POST /transaction", ALICE);
      assertThat(site.recorded("saved", fields))
          .containsExactly(
              login,
              "work failure alice rolled_back -",
              "work success alice committed -",
              "http.request success alice - 200");
      site.send("guarded", "POST /guarded", ALICE);
      assertThat(site.recorded("guarded", fields))
          .containsExactly(
              login,
              "auth.denied denied alice - -",
              "guarded denied alice - -",
              "http.request denied alice - 403");
      site.send("refused", "POST /refused", ALICE);
      assertThat(site.recorded("refused", "action outcome"))
          .containsExactly(
              "auth.login success", "status denied", "status denied", "http.request denied");
      site.send("async", "POST /async", ALICE);
      assertThat(site.recorded("async", "action outcome actor.id"))
          .containsOnlyOnce("async failure alice");
      site.send("logout", "POST /leave", ALICE);
      assertThat(site.recorded("logout", fields)).contains("auth.logout success alice - -");
      site.stop();
    }
  }

  private void hibernate() throws IOException {
    Jdk jdk = stack.toString().contains("core-7") ? Jdk.JDK_25 : Jdk.JDK_17;
    Clinic clinic = new Clinic(jdk, directory, jars, "Sessions", "Workload");
    clinic.checkSessions();
    clinic.checkWorkload("jdbc:h2:mem:clinic", 60);
  }

  private void libraries() throws IOException {
    program(List.of(Sources.PROGRAMS.resolve("OnLibraries.java")))
        .agent()
        .arguments("com.acme.OnLibraries")
        .run()
        .assertQuiet();

    assertThat(recorded("action outcome trace_id span_id"))
        .containsExactly(
            "work success " + "1".repeat(32) + " " + "1".repeat(16),
            "work success " + "2".repeat(32) + " " + "2".repeat(16),
            "work success " + "3".repeat(32) + " " + "3".repeat(16),
            "mono denied - -",
            "mono failure - -",
            "flux success - -");
  }

  private void results() throws IOException {
    program(List.of(Sources.PROGRAMS.resolve("OnResults.java")))
        .agent("error[com.acme.OnResults.Refusal].outcome=denied")
        .arguments("com.acme.OnResults")
        .run()
        .assertQuiet();

    String denied = "denied permission_denied";
    assertThat(recorded("outcome error.kind"))
        .containsExactly(
            "success -",
            denied,
            denied,
            "failure execution_failed",
            "success -",
            denied,
            "failure invalid_args",
            "success -",
            denied);
  }

  private void dropwizard() throws IOException {
    Jvm jvm =
        program(List.of(Sources.PROGRAMS.resolve("OnDropwizard.java")))
            .agent("http.audit=all", "security.audit=true")
            .arguments("com.acme.OnDropwizard");
    try (Site site = new Site(jvm, directory)) {
      Map.of(
              "returned/200",
              "success -",
              "returned/403",
              "denied permission_denied",
              "returned/404",
              "failure not_found",
              "thrown/403",
              "denied permission_denied",
              "later/204",
              "success -",
              "later/403",
              "denied permission_denied")
          .forEach(
              (path, ending) -> {
                site.send(path, "POST /notes/" + path, ALICE);
                assertThat(site.recorded(path, "action outcome error.kind"))
                    .filteredOn(text -> !text.matches("auth\\.(login success|denied).*"))
                    .containsExactly("work " + ending, "http.request " + ending);
                assertThat(site.recordsOf(path, "action").contains("auth.denied"))
                    .as(path)
                    .isEqualTo(path.equals("thrown/403"));
              });
      site.send("wrong", "POST /notes/returned/200", Site.basic("alice", "wrong"));
      assertThat(site.recorded("wrong", "action outcome"))
          .containsExactly("auth.login denied", "http.request denied");
      assertThat(site.recordsOf("returned/200", "action actor.id http.route"))
          .containsExactly(
              "auth.login alice /notes/returned/{status}",
              "work alice /notes/returned/{status}",
              "http.request alice /notes/returned/{status}");
      site.stop();
    }
  }

  private void tracingAgent() throws IOException {
    Jdk.JDK_17
        .program(Once.class, directory)
        .options("-Xlog:class+load:file=loaded.txt", "-javaagent:" + jar("opentelemetry-javaagent"))
        .options("-Dotel.traces.exporter=none", "-Dotel.metrics.exporter=none")
        .options("-Dotel.logs.exporter=none", "-Dotel.instrumentation.common.default-enabled=false")
        .options("-Dotel.instrumentation.methods.enabled=true")
        .options("-Dotel.instrumentation.methods.include=" + Once.class.getName() + "[main]")
        .agent()
        .run()
        .assertStatus(0);

    assertThat(recorded("trace_id span_id"))
        .singleElement()
        .asString()
        .matches("[0-9a-f]{32} [0-9a-f]{16}");
  }

  private void kotlin() {
    Path library = jar("kotlin-stdlib");
    Path classes = directory.resolve("classes");
    Jdk.JDK_17
        .java(directory)
        .classPath(jars.toArray(Path[]::new))
        .arguments("org.jetbrains.kotlin.cli.jvm.K2JVMCompiler", "-no-stdlib", "-no-reflect")
        .arguments("-cp", library + File.pathSeparator + Project.locationOf(Audited.class))
        .arguments("-d", classes.toString(), Sources.PROGRAMS.resolve("OnKotlin.kt").toString())
        .run()
        .assertStatus(0);
    jars = List.of(library);

    jvm(classes).agent().arguments("com.acme.OnKotlinKt").run().assertQuiet();

    assertThat(recorded("action outcome detail.out"))
        .containsExactly("twice success 4", "twice denied -");
  }

  /** With Byte Buddy's agent first, Mockito's advice is in the class before ours. */
  private void mockito() throws IOException {
    Result result =
        program(List.of(TESTS.resolve("weave/Mocked.java")))
            .options("-javaagent:" + jar("byte-buddy-agent"))
            .agent()
            .arguments("com.acme.weave.Mocked")
            .run();

    assertThat(result.assertStatus(0).err()).doesNotContain("auditknot:");
    assertThat(recorded("detail.via")).containsExactly("before", "spy", "after");
  }

  private Jvm program(List<Path> sources) throws IOException {
    return jvm(Sources.compile(directory.resolve("classes"), jars, stack::edit, sources));
  }

  private Jvm jvm(Path classes) {
    return VersionsPageIT.jdkOf(stack)
        .java(directory)
        .options("-Xlog:class+load:file=loaded.txt")
        .classPath(classes)
        .libraries(Audited.class)
        .classPath(jars.toArray(Path[]::new));
  }

  private Path jar(String beginning) {
    return jars.stream()
        .filter(jar -> jar.getFileName().toString().startsWith(beginning))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no " + beginning + " among " + jars));
  }

  private List<String> recorded(String fields) {
    return Trails.events(directory.resolve("audit")).stream()
        .map(record -> Site.fields(record, fields))
        .toList();
  }
}
