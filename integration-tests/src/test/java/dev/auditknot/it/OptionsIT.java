package dev.auditknot.it;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.options.Greeter;
import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OptionsIT {
  private static final String METHOD = Greeter.class.getName() + "#";

  @TempDir Path directory;

  @OnEachJdk
  void allFourSourcesApplyAndTheLaterWins(Jdk jdk) throws IOException {
    String file =
        """
        Output = STDERR\s
        dir = from-file
        service = from-file
        include = %sfile
        method[%1$sfile()].resource = café
        """
            .formatted(METHOD);
    Files.writeString(
        directory.resolve("my options.properties"), file.replace("\n", "\r\n"), UTF_16);

    jdk.program(Greeter.class, directory)
        .environment("AUDITKNOT_CONFIG", "my options.properties")
        .environment("AUDITKNOT_OUTPUT", "file")
        .environment("AUDITKNOT_DIR", "from-environment")
        .environment("AUDITKNOT_INCLUDE", METHOD + "environment")
        .environment("AUDITKNOT_SERVICE_HOST", "set by Kubernetes")
        .options("-Dauditknot.dir=from-property", "-Dauditknot.service=from-property")
        .options("-Dauditknot.include=" + METHOD + "property")
        .agent("service=from,argument", "include=" + METHOD + "argument")
        .run()
        .assertQuiet();

    assertThat(Trails.list(directory, "from-.*"))
        .containsExactly(directory.resolve("from-property"));
    List<JsonNode> events = Trails.events(directory.resolve("from-property"));
    assertThat(events)
        .extracting(Trails::action)
        .containsExactly(
            "greeter.file", "greeter.environment", "greeter.property", "greeter.argument");
    assertThat(events.get(0).at("/service").asText()).isEqualTo("from,argument");
    assertThat(events.get(0).at("/resource/type").asText()).isEqualTo("café");
  }

  @OnEachJdk
  void wrongOptionInTheFileStopsTheJvmBeforeMain(Jdk jdk) throws IOException {
    Files.writeString(directory.resolve("auditknot.properties"), "# Sizes\n\nrotate.sise = 1MB\n");

    assertStops(
        jdk.program(Greeter.class, directory).agent("config=auditknot.properties"),
        "auditknot.properties line 3: unknown option \"rotate.sise\"; did you mean \"rotate.size\"?");
  }

  @Test
  void wrongOptionInAnyOtherSourceStopsItToo() {
    assertStops(
        greeter().agent().environment("AUDITKNOT_SERVCE", "bank"),
        "environment variable AUDITKNOT_SERVCE: unknown option \"AUDITKNOT_SERVCE\"; did you mean \"AUDITKNOT_SERVICE\"?");
    assertStops(
        greeter().agent().options("-Dauditknot.rotate.size=1KB"),
        "system property auditknot.rotate.size: rotate.size: \"1KB\" is not valid: it must be at least 64KB");
    assertStops(
        greeter().agent("compress=ztsd"),
        "agent arguments: compress: \"ztsd\" is not valid: use one of zstd, none; did you mean \"zstd\"?");
  }

  @Test
  void serviceIsNamedAfterAJarWhosePathHasSpaces() throws IOException {
    Path jar = Files.createDirectory(directory.resolve("my apps")).resolve("my bank.jar");
    Files.copy(Project.ROOT.resolve("examples/target/bank.jar"), jar);

    Jdk.current()
        .java(directory)
        .agent()
        .arguments("-jar", jar.toString(), "--key", "a/secret.jar")
        .run()
        .assertQuiet();

    assertThat(Trails.records(directory.resolve("audit")))
        .extracting(record -> record.get("service").asText())
        .containsOnly("my bank");
  }

  private Jvm greeter() {
    return Jdk.current().program(Greeter.class, directory);
  }

  private void assertStops(Jvm jvm, String message) {
    Result result = jvm.run().assertStatus(2);

    assertThat(result.err().lines()).containsExactly("auditknot: " + message);
    assertThat(result.out()).isEmpty();
    assertThat(directory.resolve("audit")).doesNotExist();
  }
}
