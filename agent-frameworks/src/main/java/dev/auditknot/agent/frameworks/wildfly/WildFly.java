package dev.auditknot.agent.frameworks.wildfly;

import dev.auditknot.agent.capture.Calls;
import dev.auditknot.agent.capture.Completion;
import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.value.Snapshots;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Takes the call of an {@code @Asynchronous} method to its thread, where the container may yet
 * refuse it.
 */
@Integration(title = "WildFly's asynchronous beans", anchor = WildFly.TASK)
final class WildFly {
  static final String TASK = "org.jboss.as.ejb3.component.interceptors.AsyncInvocationTask";

  /**
   * @param call null if the method is not audited
   */
  private record Waiting(Context context, @Nullable Completion call) {}

  private final Map<Object, Waiting> tasks = Collections.synchronizedMap(new WeakHashMap<>());
  private final Contexts contexts;
  private final Calls calls;

  WildFly(Contexts contexts, Calls calls) {
    this.contexts = contexts;
    this.calls = calls;
  }

  @Hook(TASK + "#<init>")
  After submit(@Nullable Object unmade) {
    return (task, thrown) ->
        tasks.put(task, new Waiting(contexts.carried(), calls.handOverAsync()));
  }

  @Hook(TASK + "#run")
  @Nullable After run(Object task) {
    Waiting waiting = tasks.get(task);
    if (waiting == null) {
      return null;
    }
    Completion call = waiting.call;
    Runnable scope = contexts.enter(waiting.context);
    Runnable leave = call == null ? () -> {} : call.resume();
    return (result, thrown) -> {
      try {
        tasks.remove(task);
        // A task that has neither a result nor an error was cancelled before it began.
        if (call != null) {
          call.cancel();
        }
      } finally {
        leave.run();
        scope.run();
      }
    };
  }

  @Hook(TASK + "#setResult")
  void succeed(Object task) {
    end(task, null);
  }

  @Hook(TASK + "#setFailed")
  void fail(Object task, Exception error) {
    end(task, error);
  }

  private void end(Object task, @Nullable Exception error) {
    Waiting waiting = tasks.get(task);
    if (waiting != null && waiting.call != null) {
      waiting.call.complete(Snapshots.ABSENT, error);
    }
  }
}
