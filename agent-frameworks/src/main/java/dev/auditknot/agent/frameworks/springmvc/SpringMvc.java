package dev.auditknot.agent.frameworks.springmvc;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Carries a request's context to the thread that runs a controller's {@code Callable}. */
@Integration(title = "Spring MVC", anchor = SpringMvc.CHAIN)
final class SpringMvc {
  static final String CHAIN =
      "org.springframework.web.context.request.async.CallableInterceptorChain";

  private final Contexts contexts;

  /** By the chain of interceptors, of which each {@code Callable} has its own. */
  private final Map<Object, Context> waiting = Collections.synchronizedMap(new WeakHashMap<>());

  private final Map<Object, Runnable> running = Collections.synchronizedMap(new WeakHashMap<>());

  SpringMvc(Contexts contexts) {
    this.contexts = contexts;
  }

  /** On the container's thread. */
  @Hook(CHAIN + "#applyBeforeConcurrentHandling")
  void submit(Object chain) {
    waiting.put(chain, contexts.carried());
  }

  @Hook(CHAIN + "#applyPreProcess")
  void before(Object chain) {
    Context context = waiting.remove(chain);
    if (context != null) {
      running.put(chain, contexts.enter(context));
    }
  }

  /** Spring gets here in a {@code finally}, on the same thread. */
  @Hook(CHAIN + "#applyPostProcess")
  @Nullable After after(Object chain) {
    Runnable scope = running.remove(chain);
    return scope == null ? null : (result, thrown) -> scope.run();
  }
}
