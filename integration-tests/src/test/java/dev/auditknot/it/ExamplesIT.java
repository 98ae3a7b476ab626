package dev.auditknot.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples as their README says, in a copy of the built checkout. */
class ExamplesIT {
  @TempDir Path directory;

  private Path checkout;

  @BeforeEach
  void copyWhatTheExamplesNeed() throws IOException {
    checkout = directory.resolve("my checkout");
    for (String file :
        List.of(
            "agent/target/auditknot.jar",
            "examples/demo.sh",
            "examples/h2/auditknot.properties",
            "examples/h2/script.sql",
            "examples/target/bank.jar",
            "examples/target/h2.jar")) {
      Files.createDirectories(checkout.resolve(file).getParent());
      Files.copy(
          Project.ROOT.resolve(file), checkout.resolve(file), StandardCopyOption.COPY_ATTRIBUTES);
    }
  }

  @Test
  void demoRunsFromAnyFolderOnOneJdkAfterAnother() {
    for (Jdk jdk : Jdk.values()) {
      Result demo = shell(jdk, directory, "'my checkout/examples/demo.sh'").assertQuiet();

      assertThat(demo.out())
          .contains("\"amount\":250", "verify caught the change")
          .doesNotContain("4111111111111111");
      List<JsonNode> events = Trails.events(checkout.resolve("examples/target/demo/audit"));
      assertThat(summaries(events, "/action", "/tenant", "/actor/id", "/resource/id", "/outcome"))
          .containsExactly(
              "account.open north alice A-1 success",
              "account.open north bob B-2 success",
              "account.transfer north alice A-1 success",
              "account.transfer north bob B-2 failure",
              "account.transfer north mallory A-1 denied");
      assertThat(events.get(0).at("/detail/card").asText()).isEqualTo("****1111");
      assertThat(events.get(2).at("/detail/receipt").asText()).isEqualTo("R-1");
    }
  }

  @OnEachJdk
  void h2IsAuditedByConfigurationAlone(Jdk jdk) throws IOException {
    String readme = Files.readString(Project.ROOT.resolve("examples/README.md"));
    int start = readme.indexOf("cd examples/h2");
    String commands = readme.substring(start, readme.indexOf("```", start));

    Result result = shell(jdk, checkout, commands).assertQuiet();

    assertThat(result.out()).contains("\"unmatched_rules\":[]").doesNotContain("not-in-the-trail");
    List<JsonNode> events = Trails.events(checkout.resolve("examples/target/h2-audit"));
    assertThat(summaries(events, "/action", "/outcome", "/error/kind", "/resource/id"))
        .containsExactly(
            "sql.execute success",
            "sql.execute success",
            "sql.execute failure constraint_violated",
            "sql.execute success",
            "script.run success script.sql");
    assertThat(events.get(3).at("/detail/sql").asText()).contains("DROP TABLE account");
    assertThat(events.get(4).at("/actor/id").asText()).isEqualTo("dba");
  }

  private static Result shell(Jdk jdk, Path folder, String commands) {
    String setUp = "set -e; export JAVA_HOME='" + jdk.home() + "'; PATH=\"$JAVA_HOME/bin:$PATH\"\n";
    return Running.shell(folder, setUp + commands);
  }

  private static Stream<String> summaries(List<JsonNode> events, String... fields) {
    return events.stream()
        .map(
            event ->
                Stream.of(fields)
                    .map(field -> event.at(field).asText())
                    .filter(text -> !text.isEmpty())
                    .collect(Collectors.joining(" ")));
  }
}
