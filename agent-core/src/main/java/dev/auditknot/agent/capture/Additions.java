package dev.auditknot.agent.capture;

import static java.util.Objects.requireNonNull;

import dev.auditknot.Outcome;
import dev.auditknot.agent.event.Details;
import dev.auditknot.agent.event.Ending;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What the application adds to a call through {@code Audit.current()}, from any thread. */
final class Additions {
  private final AtomicReference<Details> details = new AtomicReference<>(Details.NONE);
  private volatile @Nullable Outcome outcome;

  void detail(String name, @Nullable Object snapshot) {
    details.updateAndGet(before -> before.with(name, snapshot));
  }

  void outcome(Outcome stated) {
    outcome = stated;
  }

  Details details() {
    return requireNonNull(details.get());
  }

  /** A stated failure or denial always counts; a stated success never hides an exception. */
  Ending amend(Ending observed) {
    Outcome stated = outcome;
    return stated == null || stated == Outcome.SUCCESS ? observed : observed.withOutcome(stated);
  }
}
