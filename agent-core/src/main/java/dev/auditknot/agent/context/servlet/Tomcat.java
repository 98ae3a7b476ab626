package dev.auditknot.agent.context.servlet;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.context.hook.Accessor;
import dev.auditknot.agent.context.hook.Hook;

/** Tomcat, from outside its authenticators and error pages. */
public record Tomcat(Requests requests) {
  /** Unlike {@code isAsyncStarted}, it holds until the dispatch or the completion has been run. */
  private static final Accessor IS_ASYNC = new Accessor("isAsync");

  /** Around a valve's {@code invoke}. The outermost valve counts. */
  public Hook valve() {
    return (valve, arguments) -> {
      if (Requests.isServing()) {
        return null;
      }
      Object request = requireNonNull(arguments[0]);
      Object response = arguments[1];
      Exchange exchange =
          requests.exchange(
              request, response, () -> Servlets.REMOTE_ADDRESS.text(request), System.nanoTime());
      Runnable leave = requests.enter(exchange);
      return (result, thrown) -> {
        try {
          if (IS_ASYNC.isTrue(request)) {
            requests.witness(true);
          } else {
            requests.end(exchange, thrown == null ? Servlets.status(response) : 500);
          }
        } finally {
          leave.run();
        }
      };
    };
  }

  /** Before {@code Request.recycle}, which follows however an asynchronous request has ended. */
  public Hook recycle() {
    return (request, arguments) -> {
      Exchange exchange = Exchange.of(request);
      if (exchange != null) {
        requests.end(exchange, Servlets.status(exchange.response));
      }
      return null;
    };
  }
}
