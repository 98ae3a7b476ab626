package dev.auditknot.trail.write;

import java.util.concurrent.TimeUnit;

/** The time by which retention judges age. If the wall clock jumps ahead, nothing goes early. */
final class AgeClock {
  private final Clocks clocks;
  private final long startMillis;
  private final long startNanos;

  AgeClock(Clocks clocks) {
    this.clocks = clocks;
    startMillis = clocks.millis();
    startNanos = clocks.nanos();
  }

  long millis() {
    long elapsedMillis = TimeUnit.NANOSECONDS.toMillis(clocks.nanos() - startNanos);
    return Math.min(clocks.millis(), startMillis + elapsedMillis);
  }
}
