package dev.auditknot.agent.context.servlet;

import dev.auditknot.agent.capture.call.Recorder;
import dev.auditknot.agent.capture.encode.Context;
import dev.auditknot.agent.context.hook.Hook;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/** Carries a request's context to the thread on which it goes on asynchronously. */
public final class Handovers {
  private final Recorder recorder;

  /** By Spring MVC's chain of interceptors, of which each {@code Callable} has its own. */
  private final Map<Object, Context> waiting = Collections.synchronizedMap(new WeakHashMap<>());

  private final Map<Object, Runnable> running = Collections.synchronizedMap(new WeakHashMap<>());

  public Handovers(Recorder recorder) {
    this.recorder = recorder;
  }

  /** Before {@code AsyncContext.start}, whose argument it replaces. */
  public Hook start() {
    return (asyncContext, arguments) -> {
      Context context = recorder.carried();
      if (context.request() != null && arguments[0] instanceof Runnable task) {
        arguments[0] = (Runnable) () -> run(task, context);
      }
      return null;
    };
  }

  /** On the container's thread. */
  public Hook submitCallable() {
    return (chain, arguments) -> {
      waiting.put(chain, recorder.carried());
      return null;
    };
  }

  public Hook beforeCallable() {
    return (chain, arguments) -> {
      Context context = waiting.remove(chain);
      if (context != null) {
        running.put(chain, recorder.stack().scopes().open(context));
      }
      return null;
    };
  }

  /** Spring gets here in a {@code finally}, on the same thread. */
  public Hook afterCallable() {
    return (chain, arguments) -> {
      Runnable scope = running.remove(chain);
      return scope == null ? null : (result, thrown) -> scope.run();
    };
  }

  private void run(Runnable task, Context context) {
    Runnable scope = recorder.stack().scopes().open(context);
    try {
      task.run();
    } finally {
      scope.run();
    }
  }
}
