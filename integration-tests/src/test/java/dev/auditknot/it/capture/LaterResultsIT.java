package dev.auditknot.it.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.capture.Later;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Kotlin;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LaterResultsIT {
  private static final Function<Jdk, Recording> RUN =
      Recording.shared((jdk, directory) -> program(jdk, directory).agent());

  @Test
  void usersOfFuturesAndPublishersSeeNoDifference(@TempDir Path directory) {
    Result bare = program(Jdk.current(), directory).run().assertStatus(0);

    assertThat(RUN.apply(Jdk.current()).result().out()).isEqualTo(bare.out()).startsWith("true");
  }

  @OnEachJdk
  void outcomeIsTheFuturesAndTheActorTheCallers(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.endings("stage"))
        .containsExactly("denied permission_denied", "success", "success");
    assertThat(run.values("stage", "/detail"))
        .containsExactly("{'seen':true}", "{'value':'done','seen':true}", "{'value':'at once'}");
    assertThat(run.values("stage", "/actor/id")).containsExactly("'alice'", "'alice'", "");
  }

  @OnEachJdk
  void cancelledPlainAndUnfinishedFuturesAreNoSuccess(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.endings("same")).containsExactly("failure cancelled", "pending", "pending");
    assertThat(run.endings("disguised")).containsExactly("pending");
    assertThat(run.result().err().lines())
        .hasSize(2)
        .allMatch(line -> line.contains("shape that is not supported"));
  }

  @OnEachJdk
  void outcomeIsThePublishers(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.endings("mono"))
        .containsExactly(
            "success",
            "failure invalid_args",
            "success",
            "success",
            "failure timeout",
            "success",
            "failure cancelled");
    assertThat(run.values("mono", "/detail/value"))
        .containsExactly("'late'", "", "", "'constant'", "", "'v'", "");
    assertThat(run.endings("flux"))
        .containsExactly("success", "denied permission_denied", "failure cancelled");
  }

  @OnEachJdk
  void eachSubscriptionIsACallAndAPublisherWithNoneIsAbandoned(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.endings("retried"))
        .containsExactly("pending", "failure execution_failed", "pending", "success");
    assertThat(run.endings("forgotten")).containsExactly("failure abandoned");
  }

  @OnEachJdk
  void suspendFunctionGivesOneRecordWithItsTrueOutcome(Jdk jdk, @TempDir Path directory) {
    Jvm jvm =
        jdk.java(directory)
            .classPath(Kotlin.classes(), Project.locationOf(dev.auditknot.Audited.class))
            .classPath(Libraries.kotlin())
            .agent()
            .arguments("com.acme.capture.SuspendingKt");

    Recording run = Recording.of(jvm, directory);

    assertThat(run.result().assertQuiet().out().lines())
        .containsExactly("4", "refused", "main", "7", "2", "timed out", "open");
    assertThat(run.endings("twice")).containsExactly("success", "denied permission_denied");
    assertThat(run.values("twice", "/detail/n")).containsExactly("2", "-1");
    assertThat(run.values("twice", "/detail/out")).containsExactly("4", "");
    assertThat(run.values("twice", "/detail/resumed")).containsExactly("true", "true");
    assertThat(run.endings("tail")).containsExactly("success", "failure timeout");
    assertThat(run.endings("immediate")).containsExactly("success");
    assertThat(run.values("recursive", "/detail/depth")).containsExactly("0", "1", "2");
    assertThat(run.endings("open")).containsExactly("success");
  }

  private static Jvm program(Jdk jdk, Path directory) {
    return jdk.program(Later.class, directory)
        .classPath(Libraries.named("reactor-core", "reactive-streams"));
  }
}
