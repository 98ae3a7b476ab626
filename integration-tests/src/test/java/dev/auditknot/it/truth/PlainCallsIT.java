package dev.auditknot.it.truth;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.truth.Judged;
import com.acme.truth.Standing;
import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.Audited;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Kotlin;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The truth of calls outside any framework. */
@Slow
class PlainCallsIT {
  private static final String RULES =
      """
      method[com.acme.truth.Judged#ruled].denied-if = result.text == "no, never"
      method[com.acme.truth.Judged.Broker#*].outermost = true
      method[com.acme.truth.Judged#session].scope = true
      method[com.acme.truth.Judged#session].actor = user
      method[com.acme.truth.Judged#session].tenant = realm
      """;

  @TempDir Path directory;

  @OnEachJdk
  void aConditionDecidesTheOutcomeOrElseTheRecordSaysThatItIsNotKnown(Jdk jdk) throws IOException {
    Result result = judge(jdk);

    String ending = "outcome error.kind";
    assertThat(recorded("flag", ending)).containsExactly("success -", "denied permission_denied");
    assertThat(recorded("reply", "outcome")).containsExactly("success", "failure", "denied");
    assertThat(recorded("found", "outcome")).containsExactly("success", "failure");
    assertThat(recorded("errors", ending)).containsExactly("success -", "failure execution_failed");
    assertThat(recorded("judged.ruled", "outcome")).containsExactly("success", "denied");
    assertThat(recorded("malformed", "outcome")).containsExactly("pending");
    assertThat(recorded("mismatched", "outcome")).containsExactly("pending");
    assertThat(result.err().lines())
        .hasSize(2)
        .anyMatch(line -> line.contains("'result = false' has no == or !="))
        .anyMatch(line -> line.contains("cannot be tested on a java.lang.String"));
  }

  @Test
  void valuesAreReadAfterTheCallThroughAccessorsAndAsAddresses() throws IOException {
    judge(Jdk.current());

    assertThat(recorded("save", "resource.id detail.before detail.after detail.by detail.proof"))
        .containsExactly("7 0 1 ann [redacted]");
    assertThat(recorded("connect", "detail.socket detail.host detail.file"))
        .containsExactly(
            "192.0.2.7:25 192.0.2.7 " + Path.of("in", "a.txt"),
            "mail.example:25 0:0:0:0:0:0:0:0 null");
  }

  @Test
  void anOuterCallStandsForItsDecoratorsAndHandsOnItsUser() throws IOException {
    judge(Jdk.current());

    assertThat(recorded("filter.send", "outcome")).hasSize(2);
    assertThat(recorded("broker.log", "outcome")).hasSize(2);
    assertThat(recorded("inner", "actor.id tenant")).containsExactly("ann acme", "- -");
  }

  @Test
  void anImpersonatorIsInTheRecordTheQueriesTheExportsAndTheReports() throws IOException {
    judge(Jdk.current());

    assertThat(recorded("named", "actor.id actor.impersonator.type actor.impersonator.id"))
        .containsExactly("bob user root", "42 user root", "eve service gateway", "root - -");
    assertThat(command("query", "audit", "--actor", "root", "--format", "table"))
        .contains("root as bob", "root as 42")
        .hasLineCount(4);
    assertThat(command("query", "audit", "--actor", "bob", "--format", "csv").lines())
        .hasSize(2)
        .last()
        .asString()
        .containsPattern(",user,root,+$");
    assertThat(
            Trails.parse(command("query", "audit", "--actor", "eve", "--format", "ecs"))
                .at("/related/user"))
        .hasToString("[\"eve\",\"gateway\"]");
    assertThat(
            Trails.parse(command("query", "audit", "--actor", "eve", "--format", "ocsf"))
                .at("/unmapped/actor/impersonator/id")
                .asText())
        .isEqualTo("gateway");
    assertThat(report("soc2").findValue("impersonations").findValuesAsText("impersonator_id"))
        .containsExactlyInAnyOrder("root", "root", "gateway");
    assertThat(report("gdpr", "--subject", "root").findValues("relation"))
        .map(JsonNode::toString)
        .containsExactly("[\"by\"]", "[\"by\"]", "[\"by\"]");
    assertThat(report("gdpr", "--subject", "bob").findValues("relation"))
        .map(JsonNode::toString)
        .containsExactly("[\"impersonated\"]");
  }

  @Test
  void actorRedactHidesEachActorAndImpersonator() {
    Jdk.current()
        .program(Judged.class, directory)
        .agent("actor.redact=length")
        .run()
        .assertStatus(0);

    assertThat(recorded("named", "actor.id actor.impersonator.id"))
        .containsExactly("3 4", "2 4", "3 7", "4 -");
  }

  @Test
  void scanShowsTheConditionsAndFindsTheMalformedOne() throws IOException {
    Files.writeString(directory.resolve("rules.properties"), RULES);
    Path classes = Project.locationOf(Judged.class).resolve("com/acme/truth");

    Result scan =
        Jdk.current()
            .auditknot(directory, "scan", classes.toString(), "config=rules.properties")
            .assertStatus(2);

    assertThat(scan.out())
        .contains(
            "result.verdict == 'REFUSED'",
            "errors.isEmpty() == false",
            "after:owner.version",
            "outermost",
            "scope");
    assertThat(scan.out() + scan.err())
        .contains("'result = false' has no == or !=")
        .doesNotContain("cannot resolve");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "result = false; has no == or !=",
        "result == flase; text in quotes",
        "result == 1 || result == 2; must end in one literal",
        "== false; must begin with arg0",
        "result|mask != 0; has a redaction"
      })
  void aBadConditionIsRefusedAtTheStartWithItsPlaceAndItsFix(String condition, String fix)
      throws IOException {
    Files.writeString(
        directory.resolve("rules.properties"),
        "service = a\nmethod[a.B#c].denied-if = " + condition);

    Result result =
        Jdk.current().program(Judged.class, directory).agent("config=rules.properties").run();

    assertThat(result.assertStatus(2).err()).contains("rules.properties line 2", fix);
    assertThat(directory.resolve("audit")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"first", "later", "never"})
  void aProxysCallsHaveTheSameRecordsInAnyLoadOrder(String order) {
    Jdk.current().program(Standing.class, directory).agent().arguments(order).run().assertQuiet();

    assertThat(recorded("pay", "outcome actor.id"))
        .hasSize(20)
        .containsOnly("pending ann", "success ann");
  }

  @Test
  void aMillionUnfinishedFuturesFitASmallHeap() {
    Result result =
        Jdk.current()
            .program(Standing.class, directory)
            .options("-Xmx64m")
            .agent("queue.max-bytes=8MB", "compress=none")
            .arguments("futures")
            .run();

    assertThat(result.assertStatus(0).err()).contains("open-calls.max-bytes");
    Map<Boolean, Long> pending =
        Trails.lines(directory.resolve("audit"))
            .filter(line -> line.contains("\"action\":\"join\""))
            .collect(
                Collectors.partitioningBy(line -> line.contains("pending"), Collectors.counting()));
    assertThat(pending.get(false))
        .isBetween(1000L, 10_000L)
        .isEqualTo(1_000_000 - pending.get(true));
  }

  @OnEachJdk
  void aRedefinedClassKeepsItsNewCodeWhenItIsRetransformed(Jdk jdk) {
    jdk.program(Standing.class, directory)
        .options("-javaagent:" + Libraries.one("byte-buddy-agent"))
        .agent()
        .arguments("swap")
        .run()
        .assertQuiet();

    assertThat(recorded("version", "detail.is"))
        .containsExactly("other", "other", "first", "first");
  }

  @OnEachJdk
  void kotlinsCallsHaveTheirSourceNamesAndOneRecordEach(Jdk jdk) {
    jdk.java(directory)
        .classPath(Kotlin.classes())
        .classPath(Libraries.kotlin())
        .libraries(Audited.class)
        .agent(
            "include=com.acme.truth.Bank#close",
            "com.acme.truth.Bank#wipe",
            "com.acme.truth.Bank#freeze-*")
        .arguments("com.acme.truth.CompiledKt")
        .run()
        .assertQuiet();

    assertThat(Trails.events(directory.resolve("audit")))
        .map(
            record ->
                Site.fields(record, "action outcome error.kind detail.out source")
                    .replace("com.acme.truth.", ""))
        .containsExactly(
            "bank.pay denied permission_denied - Bank#pay",
            "bank.refund success - R-1 Bank#refund",
            "bank.settle failure invalid_args - Bank#settle",
            "bank.open success - - Bank#open",
            "bank.purge success - - Bank#purge",
            "bank.close success - - Bank#close",
            "bank.freeze success - - Bank#freeze",
            "bank.wipe success - - Bank#wipe",
            "bank.send success - EUR Bank#send",
            "bank.reset success - - Bank$Companion#reset",
            "store.drop success - - Store#drop",
            "store.save success - - Disk#save",
            "store.save success - - Disk#save",
            "store.save success - - Logger#save");
  }

  private Result judge(Jdk jdk) throws IOException {
    Files.writeString(directory.resolve("rules.properties"), RULES);
    return jdk.program(Judged.class, directory)
        .agent("config=rules.properties")
        .run()
        .assertStatus(0);
  }

  private String command(String... arguments) {
    return Jdk.current().auditknot(directory, arguments).assertStatus(0).out();
  }

  private JsonNode report(String kind, String... more) throws IOException {
    command(
        Stream.concat(Stream.of("report", kind, "audit", "--out", "report.json"), Stream.of(more))
            .toArray(String[]::new));
    return Trails.parse(Files.readString(directory.resolve("report.json")));
  }

  private List<String> recorded(String action, String fields) {
    return Trails.records(directory.resolve("audit"), action).stream()
        .map(record -> Site.fields(record, fields))
        .toList();
  }
}
