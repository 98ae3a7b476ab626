package dev.auditknot.agent.cli.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypedTimeTest {
  private static final Instant NOW = Instant.parse("2026-03-31T12:00:00Z");

  @ParameterizedTest
  @CsvSource({
    "2026-03-01, 2026-03-01T00:00:00Z",
    "' 2026/3/1 ', 2026-03-01T00:00:00Z",
    "2026-03, 2026-03-01T00:00:00Z",
    "20260301, 2026-03-01T00:00:00Z",
    "2026-03-01 9:30, 2026-03-01T09:30:00Z",
    "2026-03-01t09:30:15.5z, 2026-03-01T09:30:15.500Z",
    "2026-03-01T09:30+01:00, 2026-03-01T08:30:00Z",
    "2026-03-01 09:30 -0530, 2026-03-01T15:00:00Z",
    "2026-03-01 09:30 utc+5:30, 2026-03-01T04:00:00Z",
    "2026-03-01 Europe/Berlin, 2026-02-28T23:00:00Z",
    "7d, 2026-03-24T12:00:00Z",
    "7D, 2026-03-24T12:00:00Z",
    "1h30m, 2026-03-31T10:30:00Z",
    "2 weeks ago, 2026-03-17T12:00:00Z",
    "1mo, 2026-02-28T12:00:00Z",
    "Yesterday, 2026-03-30T00:00:00Z"
  })
  void timesAreReadAsPeopleTypeThem(String typed, Instant expected) {
    assertThat(TypedTime.parse(typed, NOW)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "03/04/2026, either way round",
    "3.4.26 10:00, either way round",
    "3M, minutes (m) or months (mo)",
    "2026-02-30, FEBRUARY 30",
    "7, with a unit",
    "'', with a unit",
    "7x, the units are",
    "900000000y, before the year 0",
    "2026-03-01 09:00 CST, with a unit"
  })
  void aDoubtfulTimeIsRefusedWithTheReason(String typed, String reason) {
    assertThatThrownBy(() -> TypedTime.parse(typed, NOW))
        .hasMessageContainingAll(reason, "like 2026-03-01");
  }
}
