package dev.auditknot.agent.capture.call;

import dev.auditknot.agent.capture.encode.Context;
import org.jspecify.annotations.Nullable;

/** What the application's frameworks know of the current thread. Neither method throws. */
public interface Surroundings {
  /** The scope's context, with what it leaves open filled in. May run the application's code. */
  Context complete(Context scope);

  /** That of this thread's request, if any. */
  @Nullable String correlationId();
}
