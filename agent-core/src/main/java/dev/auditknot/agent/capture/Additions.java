package dev.auditknot.agent.capture;

import static java.util.Objects.requireNonNull;

import dev.auditknot.Outcome;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Changes;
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

  void change(Changes more) {
    details.updateAndGet(before -> before.with(before.changes().then(more)));
  }

  void outcome(Outcome stated) {
    outcome = stated;
  }

  Details details() {
    return requireNonNull(details.get());
  }

  /** For what was added to a proxy's call, when the code behind the proxy has made the event. */
  CallEvent addTo(CallEvent event) {
    Details more = details();
    Details all = event.added();
    for (int i = 0; i < more.names().length; i++) {
      all = all.with(more.names()[i], more.values()[i]);
    }
    return event
        .withAdded(all.with(more.changes().then(all.changes())))
        .withEnding(amend(event.ending()));
  }

  /** A stated failure or denial always counts; a stated success never hides an exception. */
  Ending amend(Ending observed) {
    Outcome stated = outcome;
    return stated == null || stated == Outcome.SUCCESS ? observed : observed.withOutcome(stated);
  }
}
