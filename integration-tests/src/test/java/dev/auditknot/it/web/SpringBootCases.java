package dev.auditknot.it.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Site;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** What holds for a packaged Spring Boot application. All cases share one run of it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Execution(ExecutionMode.SAME_THREAD)
abstract class SpringBootCases {
  static final String ALICE = Site.basic("alice", "hunter2");

  private static final String WHO = "action outcome actor.id actor.auth http.status";
  private static final String FATE = "detail.name outcome error.kind transaction";

  Site site;
  private final List<String> secrets = new ArrayList<>(List.of("hunter2", "SECRET"));

  void start(Jdk jdk, String module, Path directory, String... properties) {
    Path jar = Project.ROOT.resolve("integration-tests/" + module + "/target/" + module + ".jar");
    Jvm jvm =
        jdk.java(directory)
            .agent(
                "http.audit=mutating",
                "security.audit=true",
                "http.tenant-header=X-Org",
                "http.trusted-proxies=10.0.0.0/8",
                "transaction.max-bytes=64KB")
            .arguments("-jar", jar.toString())
            .arguments(properties);
    site = new Site(jvm, directory);
  }

  @AfterAll
  void noSecretIsInTheTrailAndAnOpenTransactionIsWrittenAtExit() {
    try (Site stopping = site) {
      stopping.send("endless", "POST /transactions/endless", ALICE);

      assertThat(stopping.stop()).doesNotContain(secrets);
      assertThat(stopping.recordsOf("endless", "action outcome actor.id transaction"))
          .endsWith("unfinished pending alice unknown");
    }
  }

  @Test
  void aFormSessionIsRecordedFromLoginToLogout() {
    String cookie = logIn("login");
    site.send("in-session", "PUT /items/7?key=SECRET", "Cookie: " + cookie);
    site.send("logout", "POST /logout", "Cookie: " + cookie);

    assertThat(site.recorded("login", WHO))
        .containsExactly("auth.login success bob form -", "http.request success bob form 302");
    assertThat(site.recorded("in-session", WHO))
        .containsExactly("work success bob form -", "http.request success bob form 200");
    assertThat(site.recorded("in-session", "http.route actor.session actor.scopes"))
        .allMatch(text -> text.matches("/items/\\{name} token:[0-9a-f]{6} .*ROLE_USER.*"));
    assertThat(site.recorded("logout", WHO))
        .containsExactly("auth.logout success bob form -", "http.request success bob form 204");
  }

  @Test
  void aFailedLoginIsDeniedAndNamesNoActor() {
    site.send("wrong", "GET /items/7", Site.basic("alice", "SECRET"));

    assertThat(site.recorded("wrong", WHO + " resource.id error.kind"))
        .containsExactly(
            "auth.login denied - basic - alice unauthenticated",
            "http.request denied - - 401 - unauthenticated");
  }

  @Test
  void aDenialByPathOrByMethodHasOneRecordAndA403() {
    site.send("by-path", "GET /admin/users", ALICE);
    site.send("by-method", "GET /guarded", ALICE);

    for (String id : List.of("by-path", "by-method")) {
      assertThat(site.recorded(id, WHO))
          .containsExactly(
              "auth.login success alice basic -",
              "auth.denied denied alice basic -",
              "http.request denied alice basic 403");
    }
    assertThat(site.recorded("by-path", "http.route")).containsOnly("/admin/users");
  }

  @Test
  void aFormWithoutItsCsrfTokenIsDeniedInTheNameOfTheSessionsUser() {
    String cookie = logIn("csrf-login");

    site.send("csrf", "POST /items/form", "Cookie: " + cookie);

    assertThat(site.recorded("csrf", WHO))
        .containsExactly("auth.denied denied bob form -", "http.request denied bob form 403");
  }

  @Test
  void aTokenGivesItsSubjectAndScopesAndOnlyItsFingerprint() throws GeneralSecurityException {
    String token = Site.bearer("{'sub':'carol','scope':'orders.write'}").split(" ")[2];
    secrets.add(token.split("\\.")[2]);
    site.send("jwt", "POST /items/7", "Authorization: Bearer " + token);
    site.send("bad-jwt", "GET /items/7", "Authorization: Bearer SECRET");

    byte[] hash = MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8));
    assertThat(site.recorded("jwt", "actor.id actor.auth actor.session"))
        .hasSize(3)
        .containsOnly("carol jwt token:" + HexFormat.of().formatHex(hash, 0, 3));
    assertThat(site.recorded("jwt", "actor.scopes"))
        .allMatch(scopes -> scopes.contains("SCOPE_orders.write"));
    assertThat(site.recorded("bad-jwt", WHO))
        .containsExactly("auth.login denied - bearer -", "http.request denied - - 401");
  }

  @Test
  void anExplicitActorComesBeforeTheScopesAndThatBeforeSpringSecuritys() {
    site.send("actors", "POST /actors", ALICE);

    assertThat(site.recorded("actors", "actor.type actor.id actor.auth"))
        .containsExactly(
            "user alice basic",
            "service batch -",
            "user zoe -",
            "user com.acme.boot.Endpoints$Account basic",
            "user alice basic");
  }

  @Test
  void forgedHeadersAreIgnoredThoughTheContainerBelievesThemAndNoSessionIsMade() {
    HttpResponse<String> response =
        site.send(
            "forged",
            "POST /open/7",
            "X-Forwarded-For: 10.0.0.1",
            "Forwarded: for=10.0.0.1",
            "X-Forwarded-Client-Cert: Subject=\"CN=root\"");

    assertThat(site.recorded("forged", "actor.type remote_addr client_cert_subject"))
        .containsOnly("anonymous 127.0.0.1 -");
    assertThat(response.headers().firstValue("Set-Cookie")).isEmpty();
  }

  @Test
  void asynchronousAndFailedRequestsKeepTheirRouteAndUser() {
    site.send("later", "POST /later/7", ALICE);
    site.send("broken", "POST /broken/7", ALICE);

    String fields = "action actor.id http.route http.status";
    assertThat(site.recorded("later", fields))
        .contains("work alice /later/{name} -")
        .endsWith("http.request alice /later/{name} 202");
    assertThat(site.recorded("broken", fields)).endsWith("http.request alice /broken/{name} 500");
  }

  @Test
  void theMdcComesBeforeTheTraceparent() {
    site.send("logged", "POST /logged", ALICE, Site.TRACEPARENT);

    assertThat(site.recorded("logged", "action trace_id span_id"))
        .contains(
            "work " + "a".repeat(32) + " " + "b".repeat(16),
            "http.request " + Site.TRACE + " " + Site.PARENT);
  }

  @Test
  void noRecordSaysSuccessOfWhatWasNotCommitted() {
    assertThat(transactions("simple", FATE))
        .containsExactly(
            "after commit success - -",
            "committed success - committed",
            "inside failure rolled_back rolled_back",
            "outside failure rolled_back rolled_back",
            "strict pending - -",
            "strict failure rolled_back rolled_back",
            "read success - rolled_back",
            "future success - -",
            "rollback-only failure rolled_back rolled_back",
            "connection lost failure transaction_in_doubt unknown");
  }

  @Test
  void eachCallFollowsItsInnermostTransactionOrSavepoint() {
    assertThat(transactions("nested", FATE))
        .containsExactly(
            "new success - committed",
            "suspended success - -",
            "nested, then outer undone failure rolled_back rolled_back",
            "nested undone failure rolled_back rolled_back",
            "savepoint undone failure rolled_back rolled_back",
            "before success - committed",
            "after success - committed");
  }

  @Test
  void aLongTransactionWritesItsOldestCallsEarlyAndThenWhatBecameOfThem() {
    List<String> records =
        transactions("long", "action outcome transaction detail.transaction_call detail.last_call");

    long early = records.stream().filter(text -> text.startsWith("work pending unknown")).count();
    assertThat(early).isBetween(400L, 499L);
    assertThat(records)
        .hasSize(501)
        .startsWith("work pending unknown 1 -")
        .contains("transaction.end failure rolled_back - " + early)
        .endsWith("work failure rolled_back - -");
  }

  @Test
  void fiftyUsersAtOnceNeverGetOneAnothersActorTenantOrId() throws Exception {
    ExecutorService users = Executors.newFixedThreadPool(50);
    List<Future<?>> visits = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      String user = "u" + i;
      visits.add(
          users.submit(
              () -> {
                String[] headers = {Site.basic(user, "hunter2"), "X-Org: " + user};
                site.send("crowd-" + user, "POST /items/" + user, headers);
                site.send("crowd-nobody", "POST /open/nobody");
                site.send("crowd-" + user, "POST /later/" + user, headers);
              }));
    }
    for (Future<?> visit : visits) {
      visit.get();
    }
    users.shutdown();

    await().atMost(Duration.ofMinutes(1)).until(() -> crowd("http.request").size() == 150);
    assertThat(crowd("http.request"))
        .allMatch(text -> text.matches("crowd-(u\\d+) \\1 \\1 -|crowd-nobody - - -"));
    assertThat(crowd("work"))
        .hasSize(150)
        .allMatch(text -> text.matches("crowd-(u\\d+) \\1 \\1 \\1|crowd-nobody - - nobody"));
  }

  private String logIn(String id) {
    String cookie =
        site.send(id, "POST /login?username=bob&password=hunter2")
            .headers()
            .firstValue("Set-Cookie")
            .orElseThrow()
            .split(";")[0];
    secrets.add(cookie.split("=")[1]);
    return cookie;
  }

  private List<String> crowd(String action) {
    return site.events().stream()
        .filter(
            record -> Site.fields(record, "action correlation_id").startsWith(action + " crowd-"))
        .map(record -> Site.fields(record, "correlation_id actor.id tenant detail.name"))
        .toList();
  }

  /** The records between the login and the request's own. */
  private List<String> transactions(String name, String fields) {
    assertThat(site.send(name, "POST /transactions/" + name, ALICE).statusCode())
        .as(site.running.out())
        .isEqualTo(200);
    List<String> records = site.recorded(name, fields);
    return records.subList(1, records.size() - 1);
  }
}
