package dev.auditknot.it.capture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.OnEachJdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.io.TempDir;

class NamedModulePathsIT {
  @OnEachJdk
  void pathReadsAPackageThatIsNotOpenButNotTheJdksInsides(Jdk jdk, @TempDir Path directory)
      throws IOException {
    Path descriptor = Files.writeString(directory.resolve("module-info.java"), "module shop {}");
    Path source =
        Files.writeString(
            directory.resolve("Till.java"),
            """
            package shop;
            public class Till {
              private final String name = "front";
              void sell() {}
              public static void main(String[] arguments) { new Till().sell(); }
            }
            """);
    String[] options = {
      "--release",
      "17",
      "-d",
      directory.resolve("shop").toString(),
      descriptor.toString(),
      source.toString()
    };
    assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, options))
        .isZero();
    String rule = "method[shop.Till#sell].";
    Jvm jvm =
        jdk.java(directory)
            .agent(
                rule + "action=sell",
                rule + "detail.till=this.name",
                rule + "detail.coder=this.name.coder")
            .arguments("-p", "shop", "-m", "shop/shop.Till");

    Recording run = Recording.of(jvm, directory);

    assertThat(run.value("sell", "/detail/till")).isEqualTo("'front'");
    assertThat(run.value("sell", "/detail/coder")).isEqualTo("'[unreadable]'");
  }
}
