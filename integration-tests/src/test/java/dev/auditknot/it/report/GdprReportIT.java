package dev.auditknot.it.report;

import static dev.auditknot.it.report.Reports.fields;
import static dev.auditknot.it.report.Reports.rows;
import static dev.auditknot.it.report.Scribe.of;
import static dev.auditknot.it.report.Scribe.user;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GdprReportIT {
  @TempDir Path dir;

  @BeforeEach
  void writeTrail() throws Exception {
    Map<String, Object> alice = of("type", "user", "id", "alice", "session", "own-session");
    Map<String, Object> clerk =
        of("type", "user", "id", "clerk", "label", "HIDDEN", "session", "HIDDEN");
    Map<String, Object> account = of("type", "account", "id", "A-1");
    Map<String, Object> payment = of("to", "HIDDEN");
    Scribe bank = new Scribe(dir.resolve("audit"), "bank").at("02T08:00").start("aaaa");
    bank.event("pay", "pending", alice, "tenant", "1", "resource", account, "detail", payment);
    bank.event(
        "pay",
        "success",
        alice,
        "tenant",
        "1",
        "resource",
        account,
        "pending_seq",
        2,
        "remote_addr",
        "192.0.2.1");
    bank.event(
        "limit",
        "success",
        clerk,
        "tenant",
        "1",
        "resource",
        user("alice"),
        "remote_addr",
        "HIDDEN",
        "detail",
        of("limit", new BigDecimal("12345678901234567.89")));
    bank.event(
        "mail",
        "success",
        clerk,
        "tenant",
        "1",
        "resource",
        user("HIDDEN"),
        "detail",
        of("cc", List.of("HIDDEN", "a@example.com"), "subject", "HIDDEN"));
    bank.event(
        "HIDDEN", "success", user("alice2"), "tenant", "1", "detail", of("note", "ask alice"));
    bank.event("HIDDEN", "success", alice, "tenant", "2");
    bank.stop().save();
  }

  @Test
  void listsAllByOrToOnePersonAndLittleOfAnyoneElse() throws Exception {

    JsonNode report =
        Reports.json(dir, "gdpr audit --subject alice --subject a@example.com --tenant 1");

    assertThat(
            rows(
                report, "/records/all", "record/seq relation actor/id resource/id detail withheld"))
        .containsExactly(
            "2 [by] alice A-1 {} [to]",
            "3 [by] alice A-1 {} []",
            "4 [to] clerk alice {limit:1.2345678901234568E16} []",
            "5 [named] clerk - {cc:[a@example.com]} [cc,subject]");
    assertThat(fields(report.get("summary"), "calls records by to named")).isEqualTo("3 4 2 1 1");
    assertThat(Files.readString(dir.resolve("report.json")))
        .contains("own-session", "192.0.2.1", "12345678901234567.89", "A record is listed if")
        .doesNotContain("HIDDEN");
  }

  @Test
  void numbersInAListKeepEveryDigitAndCanNameThePerson() throws Exception {
    String id = "123456789012345678901";
    Scribe shop = new Scribe(dir.resolve("audit"), "shop").at("02T09:00").start("aaaa");
    shop.event(
        "merge", "success", user("clerk"), "detail", of("ids", List.of(7, new BigDecimal(id))));
    shop.stop().save();

    JsonNode report = Reports.json(dir, "gdpr audit --subject " + id);

    assertThat(rows(report, "/records/all", "relation detail"))
        .containsExactly("[named] {ids:[" + id + "]}");
  }
}
