package dev.auditknot.agent.context;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TraceTest {
  private static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";
  private static final String SPAN = "00f067aa0ba902b7";

  @ParameterizedTest
  @CsvSource({
    "00-T-S-01, true",
    "01-T-S-01-more, true",
    "00-T-S-01-more, false",
    "ff-T-S-01, false",
    "00-S-T-01, false",
    "00-T-S-0G, false",
    "00-T-0000000000000000-01, false"
  })
  void onlyAWellFormedTraceparentIsRead(String form, boolean read) {
    assertThat(Trace.ofTraceparent(form.replace("T", TRACE).replace("S", SPAN)))
        .isEqualTo(read ? new Trace(TRACE, SPAN) : null);
  }

  @Test
  void aShortTraceIdIsPaddedAndOtherTextIsLeftOut() {
    assertThat(Trace.of(SPAN, "none", null)).isEqualTo(new Trace("0".repeat(16) + SPAN, null));
    assertThat(Trace.of("order 7", SPAN, null)).isNull();
  }

  @Test
  void theLastTraceIsReusedOnlyWhileBothIdsStay() {
    Trace last = new Trace(SPAN + SPAN, SPAN);
    assertThat(Trace.of(SPAN + SPAN, SPAN, last)).isSameAs(last);
    assertThat(Trace.of(SPAN + SPAN, null, last)).isEqualTo(new Trace(SPAN + SPAN, null));
    assertThat(Trace.of("order 7", SPAN, last)).isNull();
  }
}
