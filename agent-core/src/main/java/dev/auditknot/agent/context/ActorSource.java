package dev.auditknot.agent.context;

import org.jspecify.annotations.Nullable;

/** An integration that knows who is acting on the current thread. */
public interface ActorSource {
  /** Null where it knows of nobody. May run the application's code. */
  @Nullable Actor actor();
}
