package dev.auditknot.it.weave;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.container.Redeployer;
import com.acme.packaged.App;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackagedIT {
  private static final String ORDER = "order.place O-1";

  @TempDir Path directory;

  @Test
  void classInABootJarsNestedJarIsAudited() throws IOException {
    Path jar = Packaging.bootJar(directory);

    Jdk.current().java(directory).agent().arguments("-jar", jar.toString()).run().assertQuiet();

    assertThat(Recorded.in(directory).calls("/resource/id")).containsExactly(ORDER);
  }

  @OnEachJdk
  void moduleThatOpensNothingIsAudited(Jdk jdk) throws IOException {
    Path module = Packaging.folder(directory.resolve("shop"));
    Packaging.compile(module, "module-info.java", "module shop {}");

    jdk.java(directory)
        .agent()
        .arguments("-p", module.toString(), "-m", "shop/" + App.class.getName())
        .run()
        .assertQuiet();

    assertThat(Recorded.in(directory).calls("/resource/id")).containsExactly(ORDER);
  }

  @Test
  void redeployedWarIsAuditedAndItsOldLoadersAreCollected() throws IOException {
    Result result =
        Jdk.current()
            .program(Redeployer.class, directory)
            .classPath(Libraries.named("tomcat-"))
            .options("-XX:SoftRefLRUPolicyMSPerMB=0")
            .agent()
            .arguments(Packaging.war(directory).toString())
            .run()
            .assertStatus(0);

    assertThat(result.out().lines()).containsExactly("collected", "collected", "collected");
    assertThat(result.err()).doesNotContain("auditknot:");
    assertThat(Recorded.in(directory).calls("/resource/id")).containsExactly(ORDER, ORDER, ORDER);
  }

  @Test
  void java25ClassFileWithCodeBeforeSuperIsAudited() throws IOException {
    Files.writeString(
        directory.resolve("Modern.java"),
        """
        public class Modern {
          final int size;
          Modern(int size) {
            try { size = 10 / size; } catch (ArithmeticException e) { size = -1; }
            if (size < 0) throw new IllegalArgumentException();
            this.size = size;
            super();
          }
          static void main() {
            new Modern(1);
            try { new Modern(0); } catch (IllegalArgumentException _) { IO.println("refused"); }
          }
        }
        """);

    Result result =
        Jdk.JDK_25.java(directory).agent("include=Modern#<init>").arguments("Modern.java").run();

    assertThat(result.assertQuiet().out()).contains("refused");
    assertThat(Recorded.in(directory).calls("/outcome"))
        .containsExactly("modern.new success", "modern.new failure");
  }
}
