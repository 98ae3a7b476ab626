package dev.auditknot.it.report;

import static dev.auditknot.it.report.Reports.fields;
import static dev.auditknot.it.report.Reports.rows;
import static dev.auditknot.it.report.Scribe.user;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.report.Shop;
import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyPairGenerator;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportCommandIT {
  @TempDir Path dir;

  @OnEachJdk
  void reportsWhatTheAgentWroteAcrossACrash(Jdk jdk) throws Exception {
    jdk.program(Shop.class, dir).agent("service=shop").arguments("die").run().assertStatus(9);
    jdk.program(Shop.class, dir).agent("service=shop", "access.audit=true").run().assertQuiet();

    jdk.auditknot(dir, "report", "soc2", "audit", "--out", "r.json").assertQuiet();

    JsonNode report = Reports.read(dir.resolve("r.json"));
    assertThat(fields(report.get("summary"), "calls no_outcome crashes configuration_changes"))
        .isEqualTo("4 1 1 1");
    assertThat(rows(report, "/coverage/absences", "service cause")).containsExactly("shop crash");
    assertThat(rows(report, "/methods/woven", "method"))
        .containsExactly("com.acme.report.Shop#buy(java.lang.String,boolean)");
    assertThat(rows(report, "/access/readings", "command")).containsExactly("report");
    assertThat(Files.getPosixFilePermissions(dir.resolve("r.json")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(Trails.list(dir, ".*")).containsExactly(dir.resolve("audit"), dir.resolve("r.json"));
  }

  @Test
  void brokenTrailGivesAReportThatSaysSoFirst() throws Exception {
    Path segment = smallTrail();
    Files.writeString(segment, Files.readString(segment).replace("alice", "carol"));
    new Scribe(dir.resolve("audit"), "bank").at("02T09:00").start("aaaa").stop().save();

    Result result = Reports.run(dir, "soc2 audit --until 2026-03-03 --out r.html").assertStatus(1);

    assertThat(result.err()).contains("BROKEN");
    assertThat(Files.readString(dir.resolve("r.html")))
        .contains(
            "<title>BROKEN TRAIL", "</h1><p class=\"verdict broken\"><strong>The trail is broken")
        .contains(segment.getFileName().toString(), "Unknown: records are broken")
        .as("the broken stream may cover the time after the other one stopped")
        .doesNotContain("<td>Clean stop");
  }

  @Test
  void encryptedSegmentsAreReportedAsUnreadWithoutTheKey() throws Exception {
    Project.requirePrograms("age-keygen");
    String recipient = Running.shell(dir, "age-keygen -o key && age-keygen -y key").out().strip();
    Jdk.current()
        .program(Shop.class, dir)
        .agent("rotate.size=64KB", "encrypt.recipient=" + recipient)
        .arguments("busy")
        .run()
        .assertQuiet();

    Result without = Reports.run(dir, "soc2 audit --out part.json").assertStatus(2);
    JsonNode whole = Reports.json(dir, "soc2 audit --decrypt key");

    JsonNode part = Reports.read(dir.resolve("part.json"));
    assertThat(without.err()).contains("--decrypt");
    assertThat(part.get("verdict").asText()).startsWith("Only a part");
    assertThat(rows(part, "/coverage/missing", "cause")).containsExactly("unread");
    assertThat(part.at("/summary/calls").asInt()).isLessThan(Shop.MANY);
    assertThat(whole.at("/summary/calls").asInt()).isEqualTo(Shop.MANY);
  }

  @Test
  void wrongCallsChangeNoFile() throws Exception {
    Path stream = smallTrail().getParent();
    Files.createSymbolicLink(dir.resolve("link"), stream);
    Files.writeString(
        dir.resolve("kept.json"),
        "{\"stream\":\""
            + stream.getFileName()
            + "\",\"seq\":1,\"prev_hash\":\""
            + "0".repeat(64)
            + "\"}");
    String kept = Files.readString(dir.resolve("kept.json"));
    byte[] key = KeyPairGenerator.getInstance("Ed25519").generateKeyPair().getPublic().getEncoded();
    Files.writeString(
        dir.resolve("officer.json"),
        "-----BEGIN PUBLIC KEY-----\n"
            + Base64.getEncoder().encodeToString(key)
            + "\n-----END PUBLIC KEY-----\n");

    Map.of(
            "soc2 link --out link/../r.html",
            "inside the trail",
            "soc2 audit --anchor kept.json --out kept.json",
            "its own input",
            "soc2 audit --erasure-key officer.json --out officer.json",
            "its own input",
            "soc2 audit --out r.pdf",
            "must end in .html or .json",
            "soc2 audit --subject alice --out r.html",
            "belongs to: report gdpr",
            "gdpr audit --out r.html",
            "needs --subject",
            "gdpr audit --subject= --out r.html",
            "is empty",
            "gdpr absent --subject alice --out kept.json",
            "no such file")
        .forEach(
            (call, message) ->
                assertThat(Reports.run(dir, call).assertStatus(2).err()).contains(message));

    assertThat(dir.resolve("kept.json")).hasContent(kept);
    try (Stream<Path> files = Files.walk(dir)) {
      assertThat(files).noneMatch(file -> file.toString().matches(".*\\.(html|pdf|tmp)"));
    }
  }

  private Path smallTrail() throws Exception {
    Scribe bank = new Scribe(dir.resolve("audit"), "bank").at("02T08:00").start("aaaa");
    return bank.event("pay", "success", user("alice")).stop().save();
  }
}
