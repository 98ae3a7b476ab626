package dev.auditknot.it.weave;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.weave.Mocked;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Libraries;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OtherAgentsIT {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void besideJacocoMockitoAndOpenTelemetryEachCallHasOneRecord(boolean oursFirst) {
    Jvm jvm = (oursFirst ? Jdk.JDK_17 : Jdk.JDK_25).program(Mocked.class, directory);
    if (oursFirst) {
      jvm.agent();
    }
    jvm.classPath(Libraries.named("mockito-core", "byte-buddy", "objenesis"))
        .options("-javaagent:" + Libraries.one("org.jacoco.agent") + "=includes=com.acme.*")
        .options("-javaagent:" + Libraries.one("mockito-core"))
        .options("-javaagent:" + Libraries.one("opentelemetry-javaagent"))
        .options("-Dotel.traces.exporter=none", "-Dotel.metrics.exporter=none")
        .options("-Dotel.logs.exporter=none", "-Dotel.instrumentation.common.default-enabled=false")
        .options("-Dotel.instrumentation.methods.enabled=true")
        .options(
            "-Dotel.instrumentation.methods.include=" + Mocked.Teller.class.getName() + "[pay]")
        .agent();

    assertThat(jvm.run().assertStatus(0).err()).doesNotContain("auditknot:", "Exception");

    Recorded recorded = Recorded.in(directory);
    assertThat(recorded.calls("/detail/via"))
        .containsExactly("teller.pay before", "teller.pay spy", "teller.pay after");
    assertThat(recorded.wovenMethods()).hasSize(1);
    assertThat(directory.resolve("jacoco.exec")).content(ISO_8859_1).contains("Mocked$Teller");
  }
}
