package dev.auditknot.agent.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.format.Format;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServiceNameTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      bank-1.2.jar --password x     | bank-1.2.jar          | bank-1.2
      /opt/my apps/my bank.jar a/b  | /opt/my apps/my bank.jar | my bank
      C:\\apps\\shop.war            | C:\\apps\\shop.war    | shop
      lib/bank.jar x                | lib/bank.jar:more.jar | bank
      com.acme.Bank other.jar       | bank.jar              | Bank
      acme.bank/com.acme.Main a     | ''                    | Main
      acme.bank a                   | ''                    | acme.bank
      jdk.compiler/com.sun.tools.javac.launcher.Main src/Tool.java a.java | '' | Tool
      ''                            | ''                    | java
      """)
  void defaultComesFromTheLaunchAndNeverFromItsArguments(
      String command, String classPath, String service) {
    Map<String, String> properties =
        Map.of(
            "sun.java.command",
            command,
            "java.class.path",
            classPath,
            "jdk.module.main",
            "acme.bank");

    assertThat(Options.load("", Map.of(), properties).get(TrailOptions.SERVICE)).isEqualTo(service);
  }

  @Test
  void longDefaultIsCutAndNotRefused() {
    Options options = Options.load("", Map.of(), Map.of("sun.java.command", "M".repeat(300)));

    assertThat(options.get(TrailOptions.SERVICE)).hasSize(Format.MAX_SERVICE_CHARS);
  }
}
