package dev.auditknot.agent.capture;

import dev.auditknot.agent.plan.MethodPlan;

/**
 * A framework that is calling the application, and will do the work that some results stand for.
 */
public interface ResultHandler {
  /** Whether the framework would go on with this result of this method. */
  boolean takes(Object result, MethodPlan method);

  /** It must end the completion, also if the result never reaches it. */
  void take(Object result, Completion completion);
}
