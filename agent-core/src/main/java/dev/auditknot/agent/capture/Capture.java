package dev.auditknot.agent.capture;

import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.event.EventQueue;
import dev.auditknot.agent.integration.Integrations;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.Role;
import dev.auditknot.agent.value.Members;
import dev.auditknot.agent.value.PathReader;
import dev.auditknot.agent.value.Values;
import dev.auditknot.agent.warn.Warnings;
import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/** Turns calls, and what the application and its frameworks tell the agent, into events. */
public final class Capture {
  /** Set in a JVM that has the agent. */
  public static final String PRESENCE_PROPERTY = "dev.auditknot.agent";

  final Warnings warnings;
  final Recorder recorder;
  final Contexts contexts;
  final Results results;
  final LeftConstructors leftConstructors;

  /** Spares a program with no proxies the search for one at each nested call. */
  volatile boolean hasProxies;

  private final PathReader.Tools tools;
  private final Integrations integrations;
  private final Facade facade;
  private final Stages stages;

  private Capture(Options options, EventQueue queue, PathReader.Tools tools) {
    this.tools = tools;
    warnings = tools.warnings();
    Surroundings surroundings = new Surroundings();
    integrations = new Integrations(options, queue, warnings, () -> surroundings.hasSources = true);
    recorder = new Recorder(options, tools.values(), queue, warnings, integrations, surroundings);
    contexts = new Contexts(recorder, integrations);
    results = new Results(options, recorder, contexts, integrations, warnings);
    leftConstructors = new LeftConstructors(recorder);
    facade = new Facade(recorder, contexts, tools.values(), queue);
    stages = new Stages(recorder);
    integrations.offer(
        stages,
        recorder,
        contexts,
        new Transactions(recorder, options),
        new Calls(recorder, results),
        tools.values(),
        tools.members());
  }

  /**
   * @param instrumentation lets paths read classes in named modules
   * @throws dev.auditknot.agent.config.OptionException if an option names a file that cannot be
   *     used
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
    stages.noteAudited();
    if (plan.role().kind() != Role.Kind.CODE) {
      hasProxies = true;
    }
    return new CallSite(new AuditedMethod(plan, loader, tools), this);
  }

  /** A rule may select a class that loads only inside a request, too late to follow that. */
  public void expectAuditedMethods() {
    stages.noteAudited();
  }

  public Integrations integrations() {
    return integrations;
  }

  /** What the bridge gives to each copy of the API. Also tells those that looked too early. */
  public Object facade() {
    System.setProperty(PRESENCE_PROPERTY, "true");
    return facade;
  }

  /**
   * For shutdown: queues a {@code pending} record for each call that has returned and not ended, or
   * whose transaction has not.
   */
  public void recordUnfinished() {
    results.openCalls.recordUnfinished();
    leftConstructors.recordAll();
    recorder.releaseHeld();
  }
}
