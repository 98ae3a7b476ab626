package dev.auditknot.agent.capture.async;

/** Reactor, as the agent sees it without its classes. */
public interface Publishers {
  /** A {@code Mono} or {@code Flux} that acts like the given one, and tells how it ends. */
  Object watch(Object publisher, Completion completion);
}
