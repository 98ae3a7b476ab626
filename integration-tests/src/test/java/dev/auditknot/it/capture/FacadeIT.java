package dev.auditknot.it.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.capture.AttachedLater;
import com.acme.capture.ByHand;
import com.acme.capture.OwnTest;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FacadeIT {
  private static final Function<Jdk, Recording> RUN =
      Recording.shared((jdk, directory) -> jdk.program(ByHand.class, directory).agent());

  @OnEachJdk
  void scopesNestAndLeaveNothingBehind(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.values("scoped", "/actor"))
        .containsExactly("{'type':'service'}", "{'type':'anonymous'}");
    assertThat(run.values("scoped", "/tenant")).containsExactly("'7'", "");
    assertThat(run.values("scoped", "/correlation_id")).containsExactly("'r-1'", "");
    assertThat(run.values("export", "/actor/id")).containsExactly("'alice'", "'bob'");
  }

  @OnEachJdk
  void currentAddsToItsOwnCallAndNeverHidesAnException(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.values("export", "/detail"))
        .containsOnly("{'rows':12,'accessToken':'[redacted]'}");
    assertThat(run.endings("export")).containsOnly("denied");
    assertThat(run.endings("hopeful")).containsExactly("failure execution_failed");
    assertThat(run.values("stale", "/detail")).containsExactly("", "");
  }

  @OnEachJdk
  void eventHasItsFieldsAndNullsDoNoHarm(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.value("auth.login", ""))
        .contains(
            "'outcome':'failure','actor':{'type':'api_key','id':'5'},'tenant':'t',"
                + "'resource':{'type':'session','id':'00000000-0000-0000-0000-000000000001'},"
                + "'detail':{'reason':'expired','password':'[redacted]','card':'****1111'},'error':{'kind':'token_expired'},'prev_hash'");
    assertThat(run.endings("unnamed")).containsExactly("success");
  }

  @OnEachJdk
  void scopeFollowsATaskAndLeavesItsThreadClean(Jdk jdk) {
    assertThat(RUN.apply(jdk).values("carried", "/actor/id"))
        .containsExactly("'carol'", "'carol'", "'carol'", "'carol'", "");
  }

  @OnEachJdk
  void anotherLoadersCopyWorksAndCanBeCollected(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.value("plugin", "/tenant")).isEqualTo("'RED'");
    assertThat(run.value("plugin", "/detail"))
        .isEqualTo("{'colour':'RED','self':'com.acme.capture.ByHand$Plugin'}");
    assertThat(run.result().assertQuiet().out()).contains("collected=true");
  }

  @OnEachJdk
  void statsCountWhatWasFlushed(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.result().out())
        .contains(
            "active=true flushed=true",
            "written=" + run.events().size() + ", dropped=0, queued=0, healthy=true");
  }

  @OnEachJdk
  void withoutTheAgentNothingHappens(Jdk jdk, @TempDir Path directory) {
    Result result = jdk.program(ByHand.class, directory).run().assertQuiet();

    assertThat(result.out())
        .contains("active=false flushed=false", "written=0, dropped=0, queued=0, healthy=false");
    assertThat(directory).isEmptyDirectory();
  }

  @OnEachJdk
  void facadeBeginsToWorkWhenTheAgentIsAttached(Jdk jdk, @TempDir Path directory) {
    Jvm jvm =
        jdk.program(AttachedLater.class, directory)
            .options("-Djdk.attach.allowAttachSelf")
            .arguments(Project.JAR.toString());

    Recording run = Recording.of(jvm, directory);

    assertThat(run.events()).hasSize(1);
    assertThat(run.value("late", "/actor/id")).isEqualTo("'alice'");
  }

  @OnEachJdk
  void usersTestSeesItsRecordsWithNoOutput(Jdk jdk, @TempDir Path directory) {
    Result result = jdk.program(OwnTest.class, directory).agent("output=none").run().assertQuiet();

    assertThat(result.out().lines())
        .containsExactly(
            "success",
            "[alice, 250, [0.5], [redacted]]",
            "2",
            "expected one record of absent, but found 0",
            "no field actor.di");
  }

  @Test
  void usersTestFailsClearlyWithoutTheAgent(@TempDir Path directory) {
    Result result = Jdk.current().program(OwnTest.class, directory).run().assertStatus(1);

    assertThat(result.err()).contains("agent is not running", "-javaagent:");
  }
}
