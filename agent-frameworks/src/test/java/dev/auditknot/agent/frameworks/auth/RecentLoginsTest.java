package dev.auditknot.agent.frameworks.auth;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecentLoginsTest {
  private long nanos;
  private final RecentLogins recent = new RecentLogins(() -> nanos);

  @Test
  void aLoginIsRecordedAgainAfterAnHourHoweverOftenItCameBetween() {
    assertThat(recent.isFirst("ann")).isTrue();
    nanos += Duration.ofMinutes(59).toNanos();
    assertThat(recent.isFirst("ann")).isFalse();
    assertThat(recent.isFirst("bob")).isTrue();
    nanos += Duration.ofMinutes(1).toNanos();
    assertThat(recent.isFirst("ann")).isTrue();
  }

  @Test
  void aFullTableForgetsItsOldestLogin() {
    IntStream.rangeClosed(0, 10_000).forEach(i -> recent.isFirst("u" + i));

    assertThat(recent.isFirst("u1")).isFalse();
    assertThat(recent.isFirst("u0")).isTrue();
  }
}
