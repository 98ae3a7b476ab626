package dev.auditknot.it.report;

import static dev.auditknot.it.report.Reports.fields;
import static dev.auditknot.it.report.Reports.rows;
import static dev.auditknot.it.report.Scribe.of;
import static dev.auditknot.it.report.Scribe.user;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The figures of a trail whose every record is known. */
class Soc2ReportIT {
  @TempDir static Path dir;
  private static Scribe first;
  private static JsonNode report;

  @BeforeAll
  static void writeTrail() throws Exception {
    Path trail = dir.resolve("audit");
    first = new Scribe(trail, "bank").at("02T08:00").start("aaaa");
    first.system("weave", "success", "class", "Bank", "methods", List.of("old()"));
    first.at("02T08:10").event("pay", "pending", user("alice"), "tenant", "north");
    first.event("pay", "success", user("alice"), "tenant", "north", "pending_seq", 3);
    first.at("02T08:20").event("pay", "pending", user("bob"), "tenant", "south");
    first.at("02T10:00").stop("include=com.gone");
    first.at("02T12:00").start("bbbb");
    first.system("weave", "success", "class", "Bank", "methods", List.of("pay()"));
    first.system("weave", "failure", "class", "Odd", "methods", List.of("run()"), "reason", "big");
    first.event("auth.login", "success", user("alice"), "tenant", "north");
    refusals(first);
    first.system(
        "gap",
        "failure",
        "count",
        7,
        "reason",
        "queue_full",
        "from_ts",
        "2026-03-02T12:40:00.000Z",
        "to_ts",
        "2026-03-02T12:41:00.000Z");
    first.at("02T14:00").checkpoint();
    first.at("03T08:00").start("bbbb").event("auth.logout", "success", user("alice"));
    Files.writeString(dir.resolve("anchors.json"), first.nextAnchor());
    first.at("03T12:00").stop().save();

    Scribe overlapping =
        new Scribe(trail, "bank").at("02T09:00").start("aaaa").at("02T11:00").stop();
    overlapping.at("02T20:00").start("other", "purpose", "retention").at("02T20:01").stop().save();

    Scribe pruned = new Scribe(trail, "south-only").at("01T00:00").start("cccc");
    pruned.at("02T16:00").prune().event("mail", "success", user("bob"), "tenant", "south");
    pruned.at("03T10:00").checkpoint().save();

    Scribe access = new Scribe(trail, "auditknot.access").at("02T22:00").start("none");
    access.system("access", "success", "user", "auditor", "command", "query").stop().save();
    report = Reports.json(dir, "soc2 audit --anchor anchors.json");
  }

  /** Twelve in a minute; ten too slow; ten failed logins for one name from one address. */
  private static void refusals(Scribe stream) throws Exception {
    for (int i = 0; i < 12; i++) {
      stream.at("02T12:05").event("export", "denied", user("mallory"), "tenant", "south");
    }
    for (int i = 0; i < 10; i++) {
      stream.at("02T12:1" + i).event("export", "denied", user("bob"), "tenant", "south");
    }
    for (int i = 0; i < 10; i++) {
      stream
          .at("02T12:30")
          .event(
              "auth.login",
              "failure",
              of("type", "anonymous"),
              "resource",
              user("guess"),
              "remote_addr",
              "192.0.2.9",
              "error",
              of("kind", "bad_password"));
    }
  }

  @Test
  void summaryCountsAStrictCallOnce() {
    assertThat(fields(report.get("summary"), "calls denied failed no_outcome bursts"))
        .isEqualTo("37 22 10 1 3");
    assertThat(
            fields(
                report.get("summary"),
                "crashes dropped_events configuration_changes methods_not_woven"))
        .isEqualTo("1 7 1 1");
    assertThat(rows(report, "/activity/no_outcome", "actor_id record/stream record/seq"))
        .containsExactly("bob " + first.id + " 5");
    assertThat(rows(report, "/activity/by_action", "action calls denied failed"))
        .containsExactly(
            "export 22 22 0", "auth.login 11 0 10", "pay 2 0 0", "auth.logout 1 0 0", "mail 1 0 0");
    assertThat(fields(report.at("/activity/over_time"), "from step_ms counts"))
        .startsWith("2026-03-02T08:00:00.000Z 3600000 [2,0,0,0,33,0,0,0,1,0,");
    assertThat(fields(report.get("logins"), "succeeded refused logouts")).isEqualTo("1 10 1");
    assertThat(rows(report, "/logins/refused_by_name", "name calls")).containsExactly("guess 10");
  }

  @Test
  void absencesAllowForOverlapsAndIgnorePruningAndReadingProcesses() {
    assertThat(rows(report, "/coverage/absences", "service cause from to"))
        .containsExactly(
            "bank crash 2026-03-02T14:00:00.000Z 2026-03-03T08:00:00.000Z",
            "south-only pruned 2026-03-02T08:00:00.000Z 2026-03-02T16:00:00.000Z",
            "south-only no_stop 2026-03-03T10:00:00.000Z 2026-03-03T12:00:00.000Z",
            "bank clean_stop 2026-03-02T11:00:00.000Z 2026-03-02T12:00:00.000Z");
    assertThat(rows(report, "/coverage/missing", "service cause records"))
        .containsExactly("south-only pruned 1");
    assertThat(rows(report, "/coverage/open_streams", "service")).containsExactly("south-only");
    assertThat(rows(report, "/access/readings", "user command")).containsExactly("auditor query");
  }

  @Test
  void burstsAreFoundByActorAndByAddress() {
    assertThat(rows(report, "/denials/bursts", "by id refusals first/seq last/seq"))
        .containsExactly(
            "actor mallory 12 11 22", "address 192.0.2.9 10 33 42", "login_name guess 10 33 42");
  }

  @Test
  void configurationMethodsAndAnchorsCiteTheirRecords() {
    assertThat(
            rows(report, "/configuration/changes", "previous_config_hash config_hash record/seq"))
        .containsExactly("aaaa bbbb 7");
    assertThat(rows(report, "/methods/woven", "method record/seq"))
        .containsExactly("Bank#old() 2", "Bank#pay() 8");
    assertThat(rows(report, "/methods/failed", "method reason")).containsExactly("Odd#run() big");
    assertThat(rows(report, "/methods/unmatched_rules", "rule"))
        .containsExactly("include=com.gone");
    assertThat(rows(report, "/integrity/streams", "stream anchored_through_seq"))
        .contains(first.id + " " + (first.seq() - 1));
  }

  @Test
  void periodKeepsWhatWasInForceWhenItBegan() throws Exception {
    JsonNode part =
        Reports.json(dir, "soc2 audit --since 2026-03-02T12:15 --until 2026-03-02T15:00");

    assertThat(fields(part.get("summary"), "calls denied bursts configuration_changes"))
        .isEqualTo("15 5 2 0");
    assertThat(rows(part, "/configuration/initial", "config_hash")).containsExactly("bbbb");
    assertThat(rows(part, "/methods/woven", "method")).containsExactly("Bank#pay()");
    assertThat(rows(part, "/coverage/absences", "service duration_ms")).contains("bank 3600000");
  }

  @Test
  void tenantSeesNothingOfAnother() throws Exception {
    JsonNode north = Reports.json(dir, "soc2 audit --tenant north");

    assertThat(fields(north.get("summary"), "calls denied dropped_events")).isEqualTo("2 0 7");
    assertThat(north.toString())
        .doesNotContain("south", "bob", "mallory", "guess", "192.0.2.9", "\"auditor\"");
  }
}
