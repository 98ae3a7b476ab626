package dev.auditknot.agent.forward;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.agent.forward.setup.Secrets;
import org.junit.jupiter.api.Test;

class SecretsTest {
  @Test
  void aTokenIsHiddenAlsoWhereTheAnswerEscapesIt() {
    Secrets secrets = new Secrets();
    secrets.add("dGhlIGZpcnN0IGhhbGY/dGhlIHNlY29uZCBoYWxm==");

    assertThat(secrets.hide("bad key dGhlIGZpcnN0IGhhbGY\\/dGhlIHNlY29uZCBoYWxm%3D%3D"))
        .isEqualTo("bad key [redacted]\\/[redacted]%3D%3D");
  }
}
