package dev.auditknot.it.weave;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.rules.Shop;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Trails;
import io.netty.acme.Misplaced;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RulesIT {
  private static final String RULES =
      """
      include = com.acme.rules, com.acme.rulez, java.lang.AutoCloseable#close
      package[com.acme].exclude = main, get*
      package[com.acme.rules].args = scalars
      package[com.acme.rules.quiet].audit = off
      method[com.acme.rules.quiet.Vault#open].delivery = strict
      method[com.acme.rules.Shop#order].detail.paid = card|mask
      annotation[com.acme.rules.Shop.Command].action = from.annotation.rule
      annotation[com.acme.rules.Shop.Command].resource = command
      method[com.acme.rules.Shop#refund].action = from.method.rule
      method[com.acme.rules.Shop#refund].detail.why = reason
      method[com.acme.rules.Shop#price(long, String...)].action = priced
      method[com.acme.rules.Shop$Repository#deleteById].action = deleted.one
      method[com.acme.rules.Shop$Repository#deleteById].resource-id = id
      method[com.acme.rules.Shop$Repository#delete*].action = deleted
      method[com.acme.rules.Shop$Repository#delete*].resource = order
      method[com.acme.rules.Shop.Orders#<init>].tenant = arg0
      method[com.acme.rules.Shop#refnud].action = misspelt
      """;

  @TempDir Path directory;

  @OnEachJdk
  void annotatedSupertypeInALibrarysPackageIsWarnedOfUntilARuleNamesIt(Jdk jdk) {
    String rule = "include=" + Misplaced.class.getName();

    Result unaided = jdk.program(Misplaced.Worker.class, directory).agent().run();
    jdk.program(Misplaced.Worker.class, directory).agent(rule).run().assertQuiet();

    assertThat(unaided.err()).hasLineCount(1).contains("may not be audited", rule);
    assertThat(Trails.records(directory.resolve("audit"), "misplaced.work")).hasSize(1);
  }

  @Test
  void theMostSpecificRuleWinsKeyByKey() throws IOException {
    Files.writeString(directory.resolve("rules.properties"), RULES);

    Jdk.current()
        .program(Shop.class, directory)
        .agent("config=rules.properties")
        .run()
        .assertQuiet();

    Recorded recorded = Recorded.in(directory);
    assertThat(recorded.calls("/outcome", "/tenant", "/resource", "/detail"))
        .containsExactly(
            "shop.order success {paid:****1111,item:tea,count:2,size:LARGE,password:[redacted]}",
            "from.method.rule success {type:command} {kept:R-1,why:broken}",
            "from.annotation.rule success {type:command}",
            "priced success {item:1}",
            "orders.new success eu",
            "deleted.one success {type:order,id:O-1}",
            "deleted success {type:order}",
            "orders.close success",
            "vault.open pending",
            "vault.open success");
    assertThat(recorded.unmatchedRules())
        .containsExactlyInAnyOrder("include=com.acme.rulez", "method[com.acme.rules.Shop#refnud]");

    Path classes = Project.locationOf(Shop.class).resolve("com/acme/rules");
    Result scan =
        Jdk.current()
            .auditknot(directory, "scan", "--json", classes.toString(), "config=rules.properties")
            .assertStatus(2);
    assertThat(Recorded.scannedMethods(scan))
        .containsExactlyInAnyOrderElementsOf(recorded.wovenMethods());
    assertThat(Recorded.texts(Trails.parse(scan.out()).get("unmatched_rules")))
        .isEqualTo(recorded.unmatchedRules());
    assertThat(scan.err())
        .contains("line 1: include=com.acme.rulez matches nothing; did you mean \"com.acme.rules\"")
        .contains("#refnud] matches nothing; did you mean \"refund\"");
  }

  @Test
  void ruleForTheJdkStopsTheJvmBeforeMain() {
    Result result =
        Jdk.current().program(Shop.class, directory).agent("include=java.io.File#delete").run();

    assertThat(result.assertStatus(2).err()).hasLineCount(1).contains("java.io.File", "JDK");
    assertThat(directory).isEmptyDirectory();
  }

  @OnEachJdk
  void unchangedRunScriptGivesOneRecordForEachStatement(Jdk jdk) throws IOException {
    Files.writeString(
        directory.resolve("script.sql"),
        "create table t(id int primary key); insert into t values (1); insert into t values (1);"
            + " select * from t;");
    Jvm jvm = jdk.java(directory).agent("include=org.h2.jdbc.JdbcStatement#execute");
    if (jdk == Jdk.JDK_25) {
      jvm.options("--sun-misc-unsafe-memory-access=deny");
    }

    Result result =
        jvm.classPath(Libraries.named("h2-"))
            .arguments("org.h2.tools.RunScript", "-url", "jdbc:h2:mem:", "-script", "script.sql")
            .arguments("-continueOnError")
            .run();

    assertThat(result.assertQuiet().out()).doesNotContain("auditknot").doesNotContain("WARNING");
    assertThat(Recorded.in(directory).calls("/outcome"))
        .containsExactly(
            "jdbc_statement.execute success",
            "jdbc_statement.execute success",
            "jdbc_statement.execute failure",
            "jdbc_statement.execute success");
    jdk.auditknot(directory, "verify", "--strict", "audit").assertStatus(0);
  }
}
