package dev.auditknot;

import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * Says who is acting, and records what no annotation can. It works from any class loader. Without
 * the agent every call does nothing and throws nothing.
 *
 * <pre>{@code
 * try (AuditScope scope = Audit.scope().actor("user", "alice").open()) {
 *   Audit.event("report.export").detail("rows", 12).record();
 * }
 * }</pre>
 */
public final class Audit {
  private Audit() {}

  /** Whether the agent is running in this JVM. */
  public static boolean isActive() {
    return Agent.find() != null;
  }

  /** Begins to describe who is acting on this thread. */
  public static AuditScope.Builder scope() {
    return AuditScope.Builder.of(Agent.find());
  }

  /** Begins an event with this action, such as {@code auth.login}. */
  public static AuditEvent event(String action) {
    return AuditEvent.of(Agent.find(), action);
  }

  /** The innermost audited call on this thread. Outside any, what it is told has no effect. */
  public static AuditCall current() {
    return AuditCall.of(Agent.find());
  }

  /**
   * The {@code correlation_id} of this thread's records: that of the scope, or else of the HTTP
   * request. Null if there is none.
   */
  public static @Nullable String correlationId() {
    Agent agent = Agent.find();
    return agent == null || agent.correlationId() == null ? null : agent.correlationId().get();
  }

  /** A task that runs in the scope which is open now, on whichever thread. */
  public static Runnable propagating(Runnable task) {
    return Carrier.carrying(task);
  }

  /** A task that runs in the scope which is open now, on whichever thread. */
  public static <T> Callable<T> propagating(Callable<T> task) {
    return Carrier.carrying(task);
  }

  /** An executor that runs each task in the scope in which it was handed over. */
  public static Executor propagating(Executor executor) {
    return executor == null ? executor : task -> executor.execute(Carrier.carrying(task));
  }

  /** An executor service that runs each task in the scope in which it was handed over. */
  public static ExecutorService propagating(ExecutorService executor) {
    return executor == null ? executor : new PropagatingExecutorService(executor);
  }

  /**
   * Waits until all that was queued so far is on disk.
   *
   * @return false if it is not, or if there is no agent
   */
  public static boolean flush() {
    Agent agent = Agent.find();
    return agent != null && agent.flush().getAsBoolean();
  }

  /** The agent's counters; without it, all zero and not healthy. */
  public static AuditStats stats() {
    Agent agent = Agent.find();
    return new AuditStats(agent == null ? Map.of() : agent.stats().get());
  }
}
