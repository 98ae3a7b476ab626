package dev.auditknot.agent.frameworks.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathsTest {
  @ParameterizedTest
  @CsvSource({
    "/api/v1/users/42;jsessionid=1F, /api/v1/users/42",
    "/reset/483920, /reset/*",
    "/invite/bob@example.com/accept/, /invite/*/accept/",
    "/files/aGVsbG8gd29ybGQ, /files/*",
    "/a%0Ab, /*"
  })
  void segmentsThatAreNotPlainWordsAreMasked(String path, String route) {
    assertThat(Paths.masked(path)).isEqualTo(route);
  }

  @ParameterizedTest
  @CsvSource({
    "/health, /health;a=b, true",
    "/health, /healthy, false",
    "/actuator/**, /actuator, true",
    "/actuator/**, /actuator/a/b, true",
    "/*/ping, /a/b/ping, false",
    "/**/*.css, /a/b/site.css, true",
    "/**/*.css, /pay;x=.css, false",
    "/actuator/**, /actuator/../pay, false",
    "/actuator/**, /actuator/..;/pay, false",
    "/actuator/**, /actuator/%2e%2e/pay, false"
  })
  void onlyAPathThatCanMeanNothingElseIsExcluded(String pattern, String path, boolean excluded) {
    assertThat(new Exclusions(List.of(pattern)).match(path)).isEqualTo(excluded);
  }
}
