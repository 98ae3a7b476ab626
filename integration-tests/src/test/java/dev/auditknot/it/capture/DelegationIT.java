package dev.auditknot.it.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.capture.Delegating;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.OnEachJdk;
import java.util.function.Function;

class DelegationIT {
  private static final Function<Jdk, Recording> RUN =
      Recording.shared((jdk, directory) -> jdk.program(Delegating.class, directory).agent());

  @OnEachJdk
  void superCallIsPartOfItsOverridesRecord(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.value("save", "/source")).endsWith("Names#save'");
    assertThat(run.all("overload")).hasSize(2);
    assertThat(run.values("walk", "/detail/inner")).containsExactly("0", "1", "2");
    run.result().assertQuiet();
  }

  @OnEachJdk
  void strictSuperMethodKeepsItsPendingRecord(Jdk jdk) {
    assertThat(RUN.apply(jdk).endings("stricter")).containsExactly("pending", "success", "success");
  }

  @OnEachJdk
  void eachObjectGivesOneRecordHoweverManyConstructorsRun(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.endings("node.default")).containsExactly("success");
    assertThat(run.values("node", "/resource/id")).containsExactly("'n0'", "'n1'", "'n2'", "");
    assertThat(run.endings("base")).containsExactly("success");
  }

  @OnEachJdk
  void exceptionOutOfASuperConstructorIsAFailure(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.endings("node")).endsWith("failure invalid_args");
    assertThat(run.endings("sized")).containsExactly("failure execution_failed", "success");
  }
}
