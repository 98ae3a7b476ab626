package dev.auditknot.agent.capture;

import dev.auditknot.agent.event.Ending;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A request whose answer the application can set without returning it. A call during which the
 * status changes has that status's outcome. No method throws, or is wrong once it has been
 * answered.
 */
public interface Answer {
  /** The status so far; 0 once it cannot be read. */
  int statusSoFar();

  Ending endingOf(int status);

  /** Whether the answer will be given after the code that is now running has returned. */
  boolean comesLater();

  /** How the request has ended; null until it has. */
  @Nullable Ending given();

  /** Tells the listener, on any thread, how the request has ended. */
  void whenGiven(Consumer<Ending> listener);
}
