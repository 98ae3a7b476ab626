package dev.auditknot.agent.frameworks.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PairTest {
  @Test
  void cookiesComeFromEveryLineWithoutTheirSpaces() {
    assertThat(Pair.cookies(List.of("a=1; b = 2 ;;flag; =3", "token=eA==; gone=")))
        .containsExactly(
            new Pair("a", "1"),
            new Pair("b", "2"),
            new Pair("token", "eA=="),
            new Pair("gone", ""));
  }

  @Test
  void parametersStayAsTheyWereSent() {
    assertThat(Pair.parameters("key=a%20b;c&flag")).containsExactly(new Pair("key", "a%20b;c"));
    assertThat(Pair.parameters(null)).isEmpty();
  }
}
