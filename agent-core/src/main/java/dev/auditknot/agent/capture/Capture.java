package dev.auditknot.agent.capture;

import dev.auditknot.agent.capture.async.Coroutines;
import dev.auditknot.agent.capture.async.LaterResults;
import dev.auditknot.agent.capture.call.AuditedMethod;
import dev.auditknot.agent.capture.call.Calls;
import dev.auditknot.agent.capture.call.Recorder;
import dev.auditknot.agent.capture.facade.Facade;
import dev.auditknot.agent.capture.path.Members;
import dev.auditknot.agent.capture.path.PathReader;
import dev.auditknot.agent.capture.value.Values;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.SelectionOptions;
import dev.auditknot.agent.event.EventQueue;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.warn.Warnings;
import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/** Turns calls, and what the application tells the facade, into events. */
public final class Capture {
  private final PathReader.Tools tools;
  private final Recorder recorder;
  private final Calls calls;
  private final LaterResults laterResults;
  private final Coroutines coroutines;
  private final Facade facade;

  private Capture(Options options, EventQueue queue, PathReader.Tools tools) {
    this.tools = tools;
    recorder = new Recorder(options, tools.values(), queue, tools.warnings());
    calls = new Calls(recorder);
    laterResults = new LaterResults(recorder, tools.warnings());
    coroutines = new Coroutines(calls, laterResults, tools.members());
    facade =
        new Facade(recorder, calls, tools.values(), queue, options.get(SelectionOptions.DELIVERY));
  }

  /**
   * @param instrumentation lets paths read classes in named modules
   * @throws OptionException if an option names a file that cannot be used
   */
  public static Capture create(
      Options options,
      EventQueue queue,
      Warnings warnings,
      @Nullable Instrumentation instrumentation) {
    return new Capture(
        options,
        queue,
        new PathReader.Tools(
            new Values(options, warnings), new Members(instrumentation), warnings));
  }

  /**
   * Loads none of the application's classes, so a transformer may call it.
   *
   * @param loader that of the method's class; held weakly
   */
  public CallSite site(MethodPlan plan, @Nullable ClassLoader loader) {
    AuditedMethod method = new AuditedMethod(plan, loader, tools);
    return new CallSite(
        method,
        recorder,
        calls,
        laterResults,
        plan.suspends() ? coroutines : null,
        tools.warnings());
  }

  public Recorder recorder() {
    return recorder;
  }

  public Values values() {
    return tools.values();
  }

  /** What the bridge gives to each copy of the API. Also tells those that looked too early. */
  public Object facade() {
    System.setProperty(Facade.PRESENCE_PROPERTY, "true");
    return facade;
  }

  /**
   * For shutdown: queues a {@code pending} record for each call that has returned and not ended, or
   * whose transaction has not.
   */
  public void recordUnfinished() {
    laterResults.recordUnfinished();
    calls.recordLeftConstructors();
    recorder.releaseHeld();
  }
}
