package dev.auditknot.benchmarks.contender;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Waits for another thread's work, and fails where a benchmark would otherwise hang. */
final class Patience {
  private static final Duration LIMIT = Duration.ofMinutes(1);

  interface Condition {
    boolean holds() throws IOException;
  }

  private Patience() {}

  static void until(String what, Condition condition) throws IOException {
    long start = System.nanoTime();
    while (!condition.holds()) {
      if (System.nanoTime() - start > LIMIT.toNanos()) {
        throw new IOException("gave up waiting for " + what);
      }
      LockSupport.parkNanos(1_000_000);
    }
  }
}
