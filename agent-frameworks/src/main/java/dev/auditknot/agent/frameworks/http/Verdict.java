package dev.auditknot.agent.frameworks.http;

import dev.auditknot.agent.event.Ending;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How one request ends, which its status alone may hide. Any thread may use it. */
final class Verdict {
  private final List<Consumer<Ending>> listeners = new ArrayList<>(0);
  private @Nullable Ending concluded;
  private @Nullable Ending last;

  /** The first counts, but a refusal replaces a failure. */
  synchronized void conclude(Ending ending) {
    if (concluded == null || (ending.isDenied() && !concluded.isDenied())) {
      concluded = ending;
    }
  }

  /**
   * A refusal counts whatever the status, and a failure where the status says that all went well.
   */
  synchronized Ending with(int status) {
    Ending byStatus = Statuses.ending(status);
    if (concluded == null || byStatus.isDenied()) {
      return byStatus;
    }
    return concluded.isDenied() || byStatus.isSuccess() ? concluded : byStatus;
  }

  /** Null unless this is the first call. */
  synchronized @Nullable Ending end(int status) {
    if (last != null) {
      return null;
    }
    last = with(status);
    return last;
  }

  /** Null until it has ended. */
  synchronized @Nullable Ending last() {
    return last;
  }

  void listen(Consumer<Ending> listener) {
    Ending known;
    synchronized (this) {
      known = last;
      if (known == null) {
        listeners.add(listener);
      }
    }
    if (known != null) {
      listener.accept(known);
    }
  }

  /** After {@link #end}, when no listener is added any more. */
  void tell(Ending ending) {
    listeners.forEach(listener -> listener.accept(ending));
  }
}
