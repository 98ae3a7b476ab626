package dev.auditknot.it.truth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.auditknot.it.support.Site;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The outcomes of calls in a Spring Boot service. All cases share one run of it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Execution(ExecutionMode.SAME_THREAD)
abstract class SpringCallsCases {
  static final String BOB = Site.basic("bob", "hunter2");

  Site site;

  void start(Boot boot, Path directory) throws IOException {
    site =
        boot.start(
            directory,
            List.of(),
            "http.audit=all",
            "security.audit=true",
            "security.logins=first",
            "security.failed-name.redact=fingerprint");
  }

  @AfterAll
  void noSecretIsInTheTrail() {
    try (Site stopping = site) {
      assertThat(stopping.stop()).doesNotContain("SECRET", "hunter2");
    }
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "entity/201, 201, success -",
    "entity/403, 403, denied permission_denied",
    "entity/404, 404, failure not_found",
    "entity/499, 499, failure execution_failed",
    "set, 403, denied permission_denied",
    "sent, 404, failure not_found",
    "declared, 403, denied permission_denied",
    "view, 410, failure not_found",
    "problem, 403, denied permission_denied",
    "thrown, 403, denied permission_denied",
    "thrown-problem, 401, denied unauthenticated",
    "thrown-declared, 403, denied permission_denied",
    "handled, 200, failure execution_failed",
    "future, 403, denied permission_denied",
    "callable/200, 200, success -",
    "callable/403, 403, denied permission_denied",
    "callable, 500, failure execution_failed",
    "stream/0, 500, failure execution_failed",
    "whole, 200, success -",
    "events/true, 500, failure execution_failed",
    "events/false, 200, success -",
    "own-thread, 403, denied permission_denied",
    "task, 404, failure not_found"
  })
  void aControllerAndItsRequestEndAsTheClientWasAnswered(String path, int status, String ending) {
    assertThat(site.send(path, "POST /answers/" + path, BOB).statusCode()).isEqualTo(status);

    assertThat(work(path, "outcome error.kind")).containsExactly(ending);
    assertThat(site.recorded(path, "action outcome error.kind")).contains("http.request " + ending);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({"timeout, 503, failure timeout", "deferred, 500, failure invalid_args"})
  void laterWorkSaysMoreThanItsStatus(String path, int status, String ending) {
    assertThat(site.send(path, "POST /answers/" + path, BOB).statusCode()).isEqualTo(status);

    assertThat(work(path, "outcome error.kind")).containsExactly(ending);
  }

  @Test
  void aDownloadThatBreaksOffAfterItsStatusIsAFailure() {
    assertThatThrownBy(() -> site.send("half", "POST /answers/stream/100000", BOB))
        .hasCauseInstanceOf(IOException.class);

    assertThat(work("half", "outcome error.type"))
        .containsExactly("failure java.lang.IllegalStateException");
    assertThat(site.recorded("half", "action outcome")).contains("http.request failure");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({"endless", "file"})
  void aDownloadThatTheClientAbortsIsCancelled(String path) throws IOException {
    site.abort(path, "POST /answers/" + path, BOB);

    assertThat(work(path, "outcome error.kind")).containsExactly("failure cancelled");
    assertThat(site.recorded(path, "action outcome")).contains("http.request failure");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "before, refused, denied proxy",
    "after, refused, denied -",
    "after-future, refused, denied -",
    "secured, refused, denied proxy",
    "masked, answered, denied proxy",
    "masked-after, answered, denied -",
    "retried, answered, failure -;failure -;success -",
    "recovered, answered, failure -;failure -;failure -",
    "async, answered, success -",
    "async-refused, answered, denied proxy",
    "interface, refused, denied proxy"
  })
  void aCallThroughAProxyHasOneRecordForEachAttempt(String name, String seen, String endings) {
    assertThat(site.send(name, "POST /guards/" + name, BOB).body()).isEqualTo(seen);

    assertThat(work(name, "outcome answered_by")).containsExactly(endings.split(";"));
    assertThat(work(name, "actor.id resource.id")).containsOnly("bob " + name);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({"cached", "cached-mono", "interface-cached"})
  void eachReadFromACacheHasItsReader(String name) {
    List<String> records = new ArrayList<>();
    for (String user : List.of("ann", "bob", "eve")) {
      site.send(name + user, "POST /guards/" + name, Site.basic(user, "hunter2"));
      records.addAll(work(name + user, "outcome actor.id answered_by"));
    }

    assertThat(records)
        .filteredOn(text -> text.startsWith("pending"))
        .hasSize(name.equals("cached") ? 3 : 0);
    assertThat(records)
        .filteredOn(text -> !text.startsWith("pending"))
        .containsExactly("success ann -", "success bob proxy", "success eve proxy");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "contained-commit, 1, success - committed",
    "contained-rollback, 0, failure rolled_back rolled_back",
    "rollback-only, 0, failure rolled_back rolled_back",
    "mixed, 1, success - mixed",
    "mixed-new, 1, success - mixed",
    "mixed-savepoint, 1, success - mixed",
    "only-savepoint, 0, failure rolled_back rolled_back",
    "only-new, 1, success - committed",
    "suspended, 1, failure transaction_in_doubt unknown",
    "two-lost, 0, failure rolled_back rolled_back",
    "two-kept, 1, success - committed",
    "two-by-use, 0, failure rolled_back rolled_back",
    "other-database, 1, success - -",
    "before-commit, 1, success - committed",
    "after-commit, 1, failure transaction_in_doubt unknown",
    "after-commit-new, 1, success - committed",
    "after-commit-read, 0, success - unknown",
    "vetoed, 0, failure rolled_back rolled_back",
    "lost-jdbc, 1, failure transaction_in_doubt unknown",
    "lost-jpa, 1, failure transaction_in_doubt unknown",
    "flush-fails, 0, failure rolled_back rolled_back",
    "later-thread, 1, success - -",
    "later-done, 0, failure rolled_back rolled_back",
    "later-jpa, 1, success - -",
    "later-subscribed, 1, success - -",
    "later-inside, 0, failure rolled_back rolled_back",
    "callable, 0, failure rolled_back rolled_back"
  })
  void aRecordAgreesWithTheRowsThatWereStored(String name, String rows, String ending) {
    assertThat(site.send("ledger-" + name, "POST /ledger/" + name, BOB).body()).isEqualTo(rows);

    assertThat(work("ledger-" + name, "outcome error.kind transaction")).containsExactly(ending);
  }

  /** The audited call's records, of which the first may come after the request's own. */
  List<String> work(String id, String fields) {
    await()
        .atMost(Duration.ofSeconds(30))
        .pollDelay(Duration.ZERO)
        .until(() -> site.recorded(id, "action").contains("work"));
    return site.recordsOf(id, "action " + fields).stream()
        .filter(text -> text.startsWith("work "))
        .map(text -> text.substring("work ".length()))
        .toList();
  }
}
