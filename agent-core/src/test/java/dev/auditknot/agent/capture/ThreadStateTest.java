package dev.auditknot.agent.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class ThreadStateTest {
  private final ThreadState thread = new ThreadState(new Surroundings());

  @Test
  void theTimeOfDayIsRightInBurstsAndAfterPauses() {
    for (long pauseNanos : new long[] {0, 5_000, 300_000, 3_000_000}) {
      for (int burst = 0; burst < 10; burst++) {
        LockSupport.parkNanos(pauseNanos);
        for (int call = 0; call < 2_000; call++) {
          long before = System.currentTimeMillis();
          long millis = thread.millisAt(System.nanoTime());
          // The two clocks are read a moment apart, which may straddle a millisecond's end.
          assertThat(millis).isBetween(before - 1, System.currentTimeMillis());
        }
      }
    }
  }
}
