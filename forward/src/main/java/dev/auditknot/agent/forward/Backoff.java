package dev.auditknot.agent.forward;

import dev.auditknot.sink.SinkException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** When to try again. Pauses double, and are jittered so that a fleet does not return as one. */
final class Backoff {
  private static final long FIRST_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long FIRST_IF_MISCONFIGURED_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long LONGEST_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final Duration LONGEST_ASKED = Duration.ofMinutes(15);

  private long stepNanos;
  private long untilNanos = System.nanoTime();
  private long askedUntilNanos = untilNanos;

  void failed(SinkException failure) {
    boolean misconfigured = failure.kind() == SinkException.Kind.MISCONFIGURED;
    stepNanos =
        Math.min(
            LONGEST_NANOS,
            Math.max(2 * stepNanos, misconfigured ? FIRST_IF_MISCONFIGURED_NANOS : FIRST_NANOS));
    Duration asked =
        failure.pause().isNegative()
            ? Duration.ZERO
            : Collections.min(List.of(failure.pause(), LONGEST_ASKED));
    askedUntilNanos = System.nanoTime() + asked.toNanos();
    untilNanos = askedUntilNanos + ThreadLocalRandom.current().nextLong(stepNanos / 2, stepNanos);
  }

  /** Forgets the failures, but not a pause that the receiver asked for. */
  void reset() {
    stepNanos = 0;
    untilNanos = askedUntilNanos;
  }

  long remainingNanos() {
    return Math.max(0, untilNanos - System.nanoTime());
  }
}
