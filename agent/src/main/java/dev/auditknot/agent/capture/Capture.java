package dev.auditknot.agent.capture;

import dev.auditknot.agent.event.EventQueue;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.warn.Warnings;
import java.lang.instrument.Instrumentation;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns calls into events. */
public final class Capture {
  private Capture() {}

  public static Capture create(
      Object options, EventQueue queue, Warnings warnings, Instrumentation instrumentation) {
    return new Capture();
  }

  public CallSite site(MethodPlan plan, @Nullable ClassLoader loader) {
    return new CallSite();
  }

  public Object facade() {
    return Map.of();
  }

  public void recordUnfinished() {}
}
