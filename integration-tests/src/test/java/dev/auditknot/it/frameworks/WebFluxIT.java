package dev.auditknot.it.frameworks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertAll;

import dev.auditknot.Audited;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Slow;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Slow
class WebFluxIT {
  private static final String ALICE = Site.basic("alice", "hunter2");
  private static final String BOB = Site.basic("bob", "hunter2");

  @TempDir Path directory;

  static List<Stack> stacks() {
    return Stack.all(Stack.Scene.WEBFLUX);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("stacks")
  void keepsTheContractOnWhicheverThreadAndBlocksNoEventLoop(Stack stack) throws Exception {
    Service service = new Service(stack, directory, "OnWebFlux", "SpringSetup", "Hops", "Watchdog");
    compileKotlin(service);
    try (Site site = new Site(watched(service.jvm(Contract.OPTIONS)), directory)) {
      Contract contract = new Contract(site, Contract.overHttp(site));
      assertAll(
          contract::check,
          () -> sessions(site),
          () -> proxies(site),
          () -> transactions(site),
          () -> coroutines(site),
          () -> assertThat(site.send("long", "POST /long").body()).isEqualTo("5001"),
          () -> Crowd.check(site),
          () -> service.stop(site),
          contract::checkExclusion,
          () -> assertThat(site.running.out()).doesNotContain("blocked in"));
    }
  }

  @Test
  void aResultWaitsForTheDiskAndItsEventLoopDoesNot() throws IOException {
    Service service =
        new Service(stacks().get(0), directory, "OnWebFlux", "SpringSetup", "Hops", "Watchdog");
    try (Site site =
        new Site(watched(service.jvm("delivery=DURABLE", "http.audit=all")), directory)) {
      for (int i = 1; i <= 20; i++) {
        String[] answer = site.send("later" + i, "POST /later").body().split(" ");
        assertThat(site.recordsOf("later" + i, "action")).contains("later");
        assertThat(Integer.parseInt(answer[0]))
            .as("written when the subscriber heard")
            .isEqualTo(2 * i - 1);
        assertThat(answer[1]).startsWith("parallel-");
        site.recorded("later" + i, "action");
      }
      site.send("stored", "POST /notes/a");
      assertThat(site.recordsOf("stored", "action transaction")).contains("note.create committed");
      site.stop();
      assertThat(site.running.out()).doesNotContain("blocked in");
    }
  }

  @Test
  void aFullRingHoldsBackResultsAndLosesNone() throws IOException {
    Service service =
        new Service(stacks().get(0), directory, "OnWebFlux", "SpringSetup", "Hops", "Watchdog");
    try (Site site = new Site(watched(service.jvm("queue.capacity=2")), directory)) {
      assertThat(site.send("burst", "POST /burst").statusCode()).isEqualTo(200);
      site.stop();
      assertThat(site.recordsOf("burst", "action outcome"))
          .hasSize(2000)
          .containsOnly("later success");
      assertThat(site.running.out()).doesNotContain("blocked in");
    }
  }

  @Test
  void requestsAloneAreRecordedWithoutFollowingOperators() throws IOException {
    Stack stack = stacks().get(0);
    Service service = new Service(stack, directory, "OnBareWebFlux");
    Jvm jvm =
        Jdk.JDK_17
            .java(directory)
            .agent("http.audit=all")
            .classPath(service.classes)
            .classPath(
                service.jars.stream()
                    .filter(jar -> !jar.toString().contains("security"))
                    .toArray(Path[]::new))
            .arguments("com.acme.OnBareWebFlux");
    try (Site site = new Site(jvm, directory)) {
      String fields = "outcome error.kind http.route http.status";
      assertThat(site.send("fine", "GET /orders/7").body()).isEqualTo("MonoMapFuseable");
      assertThat(site.recorded("fine", fields)).containsExactly("success - /orders/{id} 200");
      site.abort("left", "GET /export/7");
      assertThat(site.recorded("left", fields))
          .containsExactly("failure cancelled /export/{id} 200");
      assertThatThrownBy(() -> site.send("torn", "GET /torn/7"))
          .hasCauseInstanceOf(IOException.class);
      assertThat(site.recorded("torn", fields))
          .containsExactly("failure execution_failed /torn/{id} 200");
      site.stop();
    }
  }

  /** Also shows that the watchdog would see a wait. */
  @Test
  void aStrictCallBlocksUntilItsPendingRecordIsOnDisk() throws IOException {
    Service service =
        new Service(stacks().get(0), directory, "OnWebFlux", "SpringSetup", "Hops", "Watchdog");
    try (Site site = new Site(watched(service.jvm("delivery=STRICT")), directory)) {
      for (int i = 0; i < 20; i++) {
        site.send("later" + i, "POST /later", ALICE);
        assertThat(site.recordsOf("later" + i, "outcome actor.id"))
            .containsExactly("pending alice", "success alice");
      }
      site.stop();
      assertThat(site.running.out().lines().filter(line -> line.startsWith("blocked in")))
          .isNotEmpty()
          .allMatch(line -> line.contains("writeAhead"));
    }
  }

  private static void sessions(Site site) {
    String fields = "action outcome actor.id actor.auth";
    site.send("typo", "POST /login username=bob&password=wrong");
    assertThat(site.recorded("typo", fields + " resource.id"))
        .containsExactly("auth.login denied - form bob", "http.request denied - - -");
    String session = Site.session(site.send("login", "POST /login username=bob&password=hunter2"));
    assertThat(site.recorded("login", fields))
        .containsExactly("auth.login success bob form", "http.request success bob form");
    site.send("open", "POST /step", session);
    assertThat(site.recorded("open", fields + " http.route"))
        .containsExactly("step success bob form /step", "http.request success bob form /step");
    assertThat(site.recordsOf("open", "actor.session")).allMatch(text -> text.startsWith("token:"));
    site.send("rule", "POST /admin/users", session);
    assertThat(site.recorded("rule", fields))
        .containsExactly("auth.denied denied bob form", "http.request denied bob form");
    assertThat(site.send("stranger", "GET /admin/users", "Accept: text/html").statusCode())
        .isEqualTo(302);
    assertThat(site.recorded("stranger", fields))
        .containsExactly("auth.denied denied - -", "http.request denied - -");
    site.send("logout", "POST /logout", session);
    assertThat(site.recorded("logout", fields))
        .containsExactly("auth.logout success bob form", "http.request success bob form");
  }

  private static void proxies(Site site) {
    assertThat(calls(site, "own", "POST /read/bob", "answered_by"))
        .containsExactly("read success bob -");
    assertThat(calls(site, "other", "POST /read/alice", "answered_by"))
        .containsExactly("read denied bob -");
    assertThat(calls(site, "miss", "POST /price", "answered_by"))
        .containsExactly("price success bob -");
    assertThat(calls(site, "hit", "POST /price", "answered_by"))
        .containsExactly("price success bob proxy");
  }

  private static void transactions(Site site) {
    String stored = "note.create success bob committed";
    String undone = "note.create failure bob rolled_back";
    assertThat(calls(site, "new", "POST /within/new", "transaction"))
        .containsExactly(stored, undone, "step failure bob rolled_back", "outer success bob mixed");
    assertThat(calls(site, "nested", "POST /within/nested", "transaction"))
        .containsExactly(undone, stored, "step success bob committed", "outer success bob mixed");
    assertThat(calls(site, "refused", "POST /commit/refused", "transaction"))
        .containsExactly(undone);
    assertThat(calls(site, "lost", "POST /commit/lost", "transaction"))
        .containsExactly("note.create failure bob unknown");
    assertThat(site.send("truth", "GET /rows").body().split(",", 0))
        .containsExactlyInAnyOrder("success", "new-inner", "nested-outer", "lost");
  }

  private static void coroutines(Site site) {
    String step = "step success bob /suspending";
    assertThat(calls(site, "suspending", "POST /suspending", "http.route"))
        .containsExactly(step, step, "handler success bob /suspending");
    assertThat(calls(site, "paused", "POST /suspending/undone", "transaction"))
        .containsExactly("pause failure bob rolled_back", "step failure bob rolled_back");
    assertThat(calls(site, "flow", "POST /flow", "http.route"))
        .containsExactly("step success bob /flow");
    assertThat(site.recorded("flow", "outcome"))
        .as("a body that is streamed to its end")
        .containsOnly("success");
  }

  /** The records of the calls in a request of bob's. */
  private static List<String> calls(Site site, String id, String line, String field) {
    site.send(id, line, BOB);
    return site.recorded(id, "action outcome actor.id " + field).stream()
        .filter(text -> !text.matches("(auth|http)\\..*"))
        .toList();
  }

  /** Lets BlockHound attach itself. */
  static Jvm watched(Jvm jvm) {
    return jvm.options(
        "-XX:+AllowRedefinitionToAddDeleteMethods",
        "-XX:+EnableDynamicAgentLoading",
        "-XX:+IgnoreUnrecognizedVMOptions",
        "-Djdk.attach.allowAttachSelf");
  }

  private void compileKotlin(Service service) {
    String classPath =
        Stream.concat(service.jars.stream(), Stream.of(Project.locationOf(Audited.class)))
            .map(Path::toString)
            .collect(Collectors.joining(File.pathSeparator));
    Jdk.JDK_17
        .java(directory)
        .classPath(Libraries.named("kotlin", "annotations-"))
        .arguments("org.jetbrains.kotlin.cli.jvm.K2JVMCompiler", "-no-stdlib", "-no-reflect")
        .arguments("-jvm-target", "17", "-cp", classPath, "-d", service.classes.toString())
        .arguments(Service.PROGRAMS.resolve("Suspending.kt").toString())
        .run()
        .assertStatus(0);
  }
}
