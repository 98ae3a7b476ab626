package dev.auditknot.it.release;

import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Project;
import java.time.Duration;
import java.time.Instant;

/** Sets the wall clock of a JVM. */
final class Clock {
  private Clock() {}

  static Jvm startingAt(Instant time, Jvm jvm) {
    Project.requirePrograms("faketime");
    long seconds = Duration.between(Instant.now(), time).toSeconds();
    return jvm.under("faketime", "-m", "-f", (seconds < 0 ? "" : "+") + seconds)
        .environment("FAKETIME_FORCE_MONOTONIC_FIX", "0")
        .environment("DONT_FAKE_MONOTONIC", "1");
  }
}
