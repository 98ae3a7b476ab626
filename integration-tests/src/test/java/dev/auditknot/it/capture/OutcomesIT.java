package dev.auditknot.it.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.capture.Teller;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Trails;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.io.TempDir;

class OutcomesIT {
  private static final Function<Jdk, Recording> TELLER =
      Recording.shared(
          (jdk, directory) ->
              jdk.program(Teller.class, directory)
                  .agent(
                      "error[com.acme.capture.Teller.Overdrawn].kind=overdrawn",
                      "error[com.acme.capture.Teller$FarOverdrawn].retryable=false",
                      "error[com.acme.capture.Teller$Refusal].outcome=denied"));

  @OnEachJdk
  void applicationSeesTheSameResultsAndExceptions(Jdk jdk, @TempDir Path directory) {
    Result bare = jdk.program(Teller.class, directory).run().assertQuiet();

    assertThat(TELLER.apply(jdk).result()).isEqualTo(bare);
  }

  @OnEachJdk
  void errorRuleWithABareNameIsWarnedOfWhenItsClassIsThrown(Jdk jdk, @TempDir Path directory) {
    Result result = jdk.program(Teller.class, directory).agent("error[Overdrawn].kind=x").run();

    assertThat(result.err())
        .hasLineCount(1)
        .contains("error[Overdrawn] does not apply to com.acme.capture.Teller.Overdrawn");
  }

  @OnEachJdk
  void recordHasWhatWasAskedForInTheFormatsOrder(Jdk jdk) {
    List<String> records =
        TELLER.apply(jdk).values("account.transfer", "").stream()
            .map(
                record ->
                    record
                        .replaceAll(".*?('action'.*),'prev_hash.*", "$1")
                        .replaceAll("us':\\d+", "us':N"))
            .toList();

    assertThat(records)
        .containsExactly(
            "'action':'account.transfer','outcome':'success','actor':{'type':'user','id':'alice'},'tenant':'7',"
                + "'resource':{'type':'account','id':'A-1'},'detail':{'receipt':'R-1','to':'A-2','amount':250},"
                + "'duration_us':N,'source':'com.acme.capture.Teller#transfer'",
            "'action':'account.transfer','outcome':'failure','actor':{'type':'anonymous'},'tenant':'7',"
                + "'resource':{'type':'account','id':'A-1'},'detail':{'to':null,'amount':-1},"
                + "'error':{'kind':'invalid_args','type':'java.lang.IllegalArgumentException'},"
                + "'duration_us':N,'source':'com.acme.capture.Teller#transfer'");
  }

  @OnEachJdk
  void nearestRuleForAnExceptionDecidesOutcomeAndKind(Jdk jdk) {
    Recording run = TELLER.apply(jdk);

    assertThat(run.endings("fail"))
        .containsExactly(
            "denied permission_denied",
            "failure invalid_args",
            "failure not_found",
            "failure timeout",
            "failure cancelled",
            "failure execution_failed",
            "failure execution_failed",
            "denied permission_denied",
            "failure overdrawn",
            "denied permission_denied");
    assertThat(run.values("fail", "/error/retryable"))
        .containsExactly("", "", "", "true", "", "", "", "", "false", "");
  }

  @OnEachJdk
  void applicationCannotUseTheAgentsActions(Jdk jdk) {
    assertThat(TELLER.apply(jdk).endings("app.auditknot.stop")).containsExactly("success");
  }

  @OnEachJdk
  void strictOutcomeNamesItsPendingRecord(Jdk jdk) {
    Recording run = TELLER.apply(jdk);

    assertThat(run.endings("strict")).containsExactly("pending", "success");
    assertThat(run.values("strict", "/detail"))
        .containsExactly("{'question':6}", "{'answer':42,'question':6}");
    assertThat(run.values("strict", "/pending_seq"))
        .containsExactly("", run.values("strict", "/seq").get(0));
  }

  @OnEachJdk
  void recordingGoesOnAfterAStackOverflow(Jdk jdk, @TempDir Path directory) {
    Jvm jvm =
        jdk.program(Teller.class, directory)
            .options("-Xss256k")
            .agent("error.message=true")
            .arguments("overflow");

    Recording run = Recording.of(jvm, directory);

    assertThat(run.endings("deep")).isNotEmpty().containsOnly("failure execution_failed");
    int dropped =
        Trails.records(directory.resolve("audit"), "auditknot.gap").stream()
            .mapToInt(gap -> gap.at("/detail/count").asInt())
            .sum();
    assertThat(run.all("deep").size() + dropped)
        .isGreaterThanOrEqualTo(run.one("after.overflow").at("/detail/calls").asInt());
    assertThat(run.values("account.transfer", "/error/message"))
        .containsExactly("", "'negative: private'");
    jdk.auditknot(directory, "verify", "audit").assertStatus(0);
  }
}
