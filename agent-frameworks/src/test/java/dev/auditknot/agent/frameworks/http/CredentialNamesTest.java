package dev.auditknot.agent.frameworks.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.agent.value.SecretNames;
import java.util.List;
import org.junit.jupiter.api.Test;

class CredentialNamesTest {
  private final CredentialNames names = new CredentialNames(new SecretNames(List.of("token")));

  @Test
  void answersStayRightHoweverManyAndLongTheNames() {
    for (int i = 0; i < 2_000; i++) {
      assertThat(names.contain("X-Trace-" + i)).isFalse();
      assertThat(names.contain("X-" + i + "-Token")).isTrue();
      assertThat(names.contain("X-Api-KEY")).isTrue();
      assertThat(names.contain("Accept")).isFalse();
    }
    assertThat(names.contain("x".repeat(100) + "-token")).isTrue();
  }
}
