package dev.auditknot.agent.capture.call;

import java.time.Instant;

/**
 * The time of day at a reading of {@code nanoTime}. A busy thread asks the system once in each
 * millisecond, and knows how long that answer holds. One thread owns a clock.
 */
final class WallClock {
  private static final int NANOS_PER_MILLI = 1_000_000;

  private long millis;
  private long validUntilNanos = System.nanoTime();

  long millisAt(long nanos) {
    if (nanos - validUntilNanos >= 0) {
      Instant now = Instant.now();
      millis = now.getEpochSecond() * 1000 + now.getNano() / NANOS_PER_MILLI;
      validUntilNanos = nanos + NANOS_PER_MILLI - now.getNano() % NANOS_PER_MILLI;
    }
    return millis;
  }
}
