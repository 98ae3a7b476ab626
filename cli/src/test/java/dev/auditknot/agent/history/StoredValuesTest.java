package dev.auditknot.agent.history;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoredValuesTest {
  @ParameterizedTest
  @CsvSource({
    "10.5, 10.50, true",
    "1.005, 1.01, true",
    "1.005, 1.02, false",
    "10.4, 10, false",
    "7, `7`, false",
    "null, `null`, false",
    "`2026-03-01T09:00:00.123456789`, `2026-03-01T09:00:00.123457`, true",
    "`2026-03-01T10:00+01:00`, `2026-03-01T09:00:00Z`, true",
    "`2026-03-01T09:00:00.900Z`, `2026-03-01T09:00:00Z`, true",
    "`2026-03-01T09:00:01Z`, `2026-03-01T09:00:00Z`, false",
    "`2026-03-01T09:00 lunch`, `2026-03-01T09:00 tea`, false"
  })
  void onlyAColumnsRoundingIsNoChange(String written, String read, boolean same) {
    assertThat(StoredValues.same(written.replace('`', '"'), read.replace('`', '"')))
        .isEqualTo(same);
  }
}
