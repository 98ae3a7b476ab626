package dev.auditknot.agent.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.auditknot.Redaction;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValuePathTest {
  @Test
  void spacesAndTheRedactionsCaseDoNotMatter() {
    assertThat(ValuePath.parse(" arg0 . headers.X-Id | MASK "))
        .isEqualTo(new ValuePath("arg0", List.of("headers", "X-Id"), Redaction.MASK));
  }

  @ParameterizedTest
  @CsvSource({
    "arg0, 0",
    "arg2, 2",
    "arg3, -1",
    "user.id, 1",
    "result, -1",
    "this, -1",
    "arg99999999999, -1",
    "other, -1"
  })
  void rootNamesAParameterByPlaceOrName(String path, int index) {
    assertThat(ValuePath.parse(path).argumentIndex(Arrays.asList(null, "user", "result")))
        .isEqualTo(index);
  }

  @ParameterizedTest
  @CsvSource({
    "'', must begin with",
    "#user, must begin with",
    "user., no property after it",
    "user.getId(1), may not hold '('",
    "users[0], may not hold '['",
    "user|hash, unknown redaction",
    "user|mask|hmac, unknown redaction"
  })
  void wrongPathIsQuotedWithItsFault(String path, String fault) {
    assertThatThrownBy(() -> ValuePath.parse(path))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("'" + path + "'", fault);
  }

  @Test
  void overlongPathIsRefused() {
    assertThatThrownBy(() -> ValuePath.parse("a.".repeat(100_000)))
        .hasMessageContaining("over 500 characters");
  }
}
