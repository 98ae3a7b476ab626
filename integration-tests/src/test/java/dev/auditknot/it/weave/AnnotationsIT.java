package dev.auditknot.it.weave;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.weave.Annotated;
import com.acme.weave.Constructors;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Result;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnnotationsIT {
  @TempDir Path directory;

  @OnEachJdk
  void annotationsSelectWhereverTheyStand(Jdk jdk) {
    Result result = jdk.program(Annotated.class, directory).agent().run().assertStatus(0);

    assertThat(Recorded.in(directory).calls("/actor/id", "/tenant", "/resource", "/detail"))
        .containsExactly(
            "store.save {type:item,id:a} {again:a,copies:2}",
            "kinds.via_this",
            "kinds.hidden",
            "kinds.shared",
            "kinds.sealed",
            "greeter.greet_http_client",
            "ledger.post {type:ledger}",
            "ledger.wipe {type:ledger}",
            "sub_ledger.close {type:ledger}",
            "adapter.send",
            "annotated.drop_all {type:admin}",
            "cards.charge alice 7 {card:1234}",
            "masked_cards.charge bob 8 {number:****1111}",
            "annotated.add {total:3,a:1}");
    assertThat(result.err().lines())
        .containsExactly(
            "auditknot: com.acme.weave.Annotated#add is recorded without detail.lost: the path"
                + " 'nothing.here' names no parameter; there are a, b",
            "auditknot: com.acme.weave.Annotated#add is recorded without a detail: 'nameless' has"
                + " no name; write it as name=path");
  }

  @OnEachJdk
  void constructorIsRecordedWhereverItThrows(Jdk jdk) {
    Result bare = jdk.program(Constructors.class, directory).run();
    Result audited = jdk.program(Constructors.class, directory).agent().run().assertQuiet();

    assertThat(audited.out()).isEqualTo(bare.out());
    assertThat(Recorded.in(directory).calls("/outcome", "/resource/id", "/detail", "/error/type"))
        .filteredOn(call -> !call.startsWith("constructors.attempt"))
        .containsExactly(
            "account.new success A- {at:}",
            "account.new failure {at:before} java.lang.IllegalStateException",
            "account.new failure {at:super}",
            "account.new success A-caught {at:caught}",
            "account.new failure {at:body} java.lang.IllegalStateException",
            "chained.outer failure java.lang.IllegalStateException",
            "inner.new success {label:inner}",
            "level.new success {label:high}");
  }

  @Test
  void parameterWithNoKnownNameIsNotShown() throws IOException {
    Path classes =
        Packaging.compile(
            directory.resolve("classes"),
            "Login.java",
            """
            package bare;
            import dev.auditknot.*;
            public class Login {
              @Audited static void in(@Detail("user") String user, @Detail String pin, int code) {}
              public static void main(String[] arguments) { in("alice", "1234", 99); }
            }
            """);

    Result result =
        Jdk.current()
            .java(directory)
            .agent("package[bare].args=scalars")
            .classPath(classes)
            .arguments("bare.Login")
            .run();

    assertThat(Recorded.in(directory).calls("/detail"))
        .containsExactly("login.in {user:alice,arg1:[redacted]}");
    assertThat(result.err()).hasLineCount(1).contains("bare.Login#in", "-parameters");
  }
}
