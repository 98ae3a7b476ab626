package dev.auditknot.it.report;

import static dev.auditknot.it.report.Reports.fields;
import static dev.auditknot.it.report.Reports.rows;
import static dev.auditknot.it.report.Scribe.user;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** More actors, addresses and pending calls than a report keeps. */
class LargeReportIT {
  private static final int ACTORS = 12_000;

  @TempDir static Path dir;

  @BeforeAll
  static void writeTrail() throws Exception {
    Scribe bank = new Scribe(dir.resolve("audit"), "bank").at("02T08:00").start("aaaa");
    for (int i = 0; i < ACTORS; i++) {
      bank.event("read", "denied", user("u" + i)).event("poll", "pending", user("busy"));
    }
    bank.event("poll", "success", user("busy"), "pending_seq", 3).stop().save();
  }

  @Test
  void saysWhatIsCutOrApproximate() throws Exception {
    JsonNode report = Reports.json(dir, "soc2 audit");

    assertThat(report.at("/summary/denied").asInt()).isEqualTo(ACTORS);
    assertThat(report.at("/summary/notes").toString())
        .contains("Up to 1 call may be counted twice");
    assertThat(fields(report.at("/activity/by_actor"), "cut total_exact")).isEqualTo("true false");
    JsonNode busiest = report.at("/activity/by_actor/rows/0");
    assertThat(busiest.get("actor_id").asText()).isEqualTo("busy");
    assertThat(busiest.get("calls").asInt() + busiest.get("missed_at_most").asInt())
        .isGreaterThan(ACTORS);
    assertThat(fields(report.at("/activity/no_outcome"), "cut total")).isEqualTo("true " + ACTORS);
    assertThat(fields(report.at("/activity/by_action"), "cut total_exact")).isEqualTo("false true");
    assertThat(report.at("/denials/notes").toString()).contains("bursts may be missing");
  }

  @Test
  void neverCutsAPersonsRecords() throws Exception {
    JsonNode report = Reports.json(dir, "gdpr audit --subject busy");

    assertThat(rows(report, "/records/all", "record/seq"))
        .hasSize(ACTORS + 1)
        .doesNotHaveDuplicates();
    assertThat(report.at("/records/all/cut").asBoolean(true)).isFalse();
  }
}
