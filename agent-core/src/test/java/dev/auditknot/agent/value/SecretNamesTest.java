package dev.auditknot.agent.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretNamesTest {
  private final SecretNames secrets =
      new SecretNames(List.of("password", "Token", "api_key", "pin", "-"));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "password",
        "PASSWORD2",
        "oldPassword",
        "passwordhash",
        "accesstoken",
        "tokenId",
        "tokens",
        "X-API-Key",
        "userAPIKey",
        "apikey",
        "card_pin",
        "PINCode"
      })
  void secretIsFoundHoweverTheNameIsSpelt(String name) {
    assertThat(secrets.occurIn(name)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "shipping", "spin", "pinned", "tokenizer", "key", "passport", "amount"})
  void ordinaryNameIsLeftAlone(String name) {
    assertThat(secrets.occurIn(name)).isFalse();
  }

  @Test
  void idOfASecretIsNoSecret() {
    assertThat(secrets.end("resetToken")).isTrue();
    assertThat(secrets.end("tokenId")).isFalse();
  }
}
