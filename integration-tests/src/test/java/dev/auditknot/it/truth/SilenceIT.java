package dev.auditknot.it.truth;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.truth.Standing;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The agent says what it cannot see, and keeps out of JVMs that are no application. */
class SilenceIT {
  @TempDir Path directory;

  @Test
  void anOptionThatCannotTakeEffectHasOneWarningAndARecordThatTheReportLists() throws IOException {
    Result result =
        Jdk.current()
            .program(Standing.class, directory)
            .agent("http.audit=all", "security.audit=true")
            .arguments("server")
            .run();

    assertThat(result.assertStatus(0).err().lines())
        .satisfiesExactly(
            line ->
                assertThat(line).contains("http.audit cannot take effect", "the JDK's HTTP server"),
            line ->
                assertThat(line)
                    .contains(
                        "security.audit cannot take effect", "no stack that the agent covers"));
    assertThat(coverage())
        .containsExactly(
            "requests http.audit the JDK's HTTP server", "logins security.audit unknown");
    Jdk.current()
        .auditknot(directory, "report", "soc2", "audit", "--out", "report.json")
        .assertStatus(0);
    assertThat(
            Trails.parse(Files.readString(directory.resolve("report.json")))
                .findValuesAsText("stack"))
        .containsExactlyInAnyOrder("the JDK's HTTP server", "unknown");
  }

  @Test
  void aStackThatNoOptionAsksAboutIsNotMentioned() {
    Jdk.current()
        .program(Standing.class, directory)
        .agent()
        .arguments("server")
        .run()
        .assertQuiet();

    assertThat(coverage()).isEmpty();
  }

  @OnEachJdk
  void theJdksToolsAndTheOwnCommandsRunWithoutTheAgent(Jdk jdk) throws IOException {
    Files.copy(Project.JAR, directory.resolve("a copy.jar"));
    Files.writeString(
        directory.resolve("App.java"), "class App { public static void main(String[] a) {} }");
    String script =
        """
        set -e; PATH=%s/bin:$PATH; export JAVA_TOOL_OPTIONS=-javaagent:%s=output=stdout
        keytool -genkeypair -keyalg EC -keystore k.p12 -storepass changeit -dname CN=a -alias a
        keytool -exportcert -keystore k.p12 -storepass changeit -alias a >a.der
        keytool -printcert -file a.der; jar --version; javac -version
        java -jar %2$s --version; java -jar 'a copy.jar' --version
        echo application; java App.java
        """;

    String[] out =
        Running.shell(directory, script.formatted(jdk.home(), Project.JAR))
            .assertStatus(0)
            .out()
            .split("application\n");

    assertThat(out[0]).contains("CN=a").doesNotContain("auditknot.start");
    assertThat(out[1]).contains("auditknot.start");
  }

  private List<String> coverage() {
    return Trails.records(directory.resolve("audit"), "auditknot.coverage").stream()
        .map(record -> Site.fields(record, "detail.topic detail.option detail.stack"))
        .toList();
  }
}
