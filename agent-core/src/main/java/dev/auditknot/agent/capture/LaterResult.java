package dev.auditknot.agent.capture;

/** An integration for a type of result that stands for work which is still to be done. */
public interface LaterResult {
  /** Gives the caller's result, which acts like this one and tells the completion how it ends. */
  Object watch(Object result, Completion completion);
}
