package dev.auditknot.agent.context.servlet;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.context.hook.Accessor;
import dev.auditknot.agent.context.hook.Hook;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/** Servlets and filters. Where the container has no hook of its own, the outermost stands in. */
public record AnyContainer(Requests requests) {
  private static final Accessor ASYNC_CONTEXT = new Accessor("getAsyncContext");

  /** Around a method that takes the request and the response. */
  public Hook filter() {
    return (filter, arguments) -> Requests.isServing() ? null : dispatch(arguments);
  }

  /** Around {@code HttpServlet.service}, where all that filters say of the request is in force. */
  public Hook servlet() {
    Hook filter = filter();
    return (servlet, arguments) -> {
      Hook.After dispatch = filter.before(servlet, arguments);
      Exchange exchange = Requests.current();
      if (exchange == null) {
        return dispatch;
      }
      Object request = requireNonNull(arguments[0]);
      Object outer = exchange.wrapped;
      try {
        exchange.wrapped = request;
        exchange.route.enterServlet(request);
        requests.witness(false);
      } catch (RuntimeException | LinkageError e) {
        // Thrown on, it would skip the clean-up below.
        requests.report(e);
      }
      return (result, thrown) -> {
        try {
          exchange.route.leaveServlet(request);
          requests.witness(thrown != null);
        } finally {
          exchange.wrapped = outer;
          if (dispatch != null) {
            dispatch.run(result, thrown);
          }
        }
      };
    };
  }

  private Hook.After dispatch(@Nullable Object[] arguments) {
    Object request = requireNonNull(arguments[0]);
    Exchange exchange =
        requests.exchange(
            request, arguments[1], () -> Servlets.REMOTE_ADDRESS.text(request), System.nanoTime());
    Runnable leave = requests.enter(exchange);
    return (result, thrown) -> {
      try {
        if (thrown != null || !endsLater(request, exchange)) {
          requests.end(exchange, thrown == null ? Servlets.status(exchange.response) : 500);
        }
      } finally {
        leave.run();
      }
    };
  }

  /** Whether the request goes on after this dispatch; its end is then listened for. */
  private boolean endsLater(Object request, Exchange exchange) {
    if (!Servlets.IS_ASYNC_STARTED.isTrue(request)) {
      return false;
    }
    try {
      requests.witness(true);
      endOnCompletion(requireNonNull(ASYNC_CONTEXT.on(request)), exchange);
      return true;
    } catch (RuntimeException e) {
      // Undertow withholds the context as soon as another thread has completed the request.
      if (Servlets.IS_ASYNC_STARTED.isTrue(request)) {
        throw e;
      }
      return false;
    }
  }

  private void endOnCompletion(Object asyncContext, Exchange exchange) {
    for (Method method : asyncContext.getClass().getMethods()) {
      if (method.getName().equals("addListener") && method.getParameterCount() == 1) {
        Class<?> type = method.getParameterTypes()[0];
        Object listener =
            Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, called, arguments) -> answer(proxy, called, arguments, exchange));
        new Accessor("addListener", type).on(asyncContext, listener);
        return;
      }
    }
  }

  private @Nullable Object answer(
      Object listener, Method called, Object[] arguments, Exchange exchange) {
    return switch (called.getName()) {
      case "equals" -> listener == arguments[0];
      case "hashCode" -> System.identityHashCode(listener);
      case "toString" -> "Auditknot's listener";
      case "onComplete" -> {
        try {
          requests.end(exchange, Servlets.status(exchange.response));
        } catch (RuntimeException | LinkageError e) {
          requests.report(e);
        }
        yield null;
      }
      default -> null;
    };
  }
}
