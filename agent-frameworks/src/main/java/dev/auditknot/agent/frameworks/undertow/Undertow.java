package dev.auditknot.agent.frameworks.undertow;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.frameworks.http.HttpRequests;
import dev.auditknot.agent.frameworks.servlet.Exchange;
import dev.auditknot.agent.frameworks.servlet.Servlets;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import io.undertow.server.HttpServerExchange;
import io.undertow.servlet.handlers.ServletRequestContext;
import io.undertow.servlet.spec.AsyncContextImpl;
import jakarta.servlet.AsyncContext;

/** Sees a request from outside Undertow's security handlers and error pages. */
@Integration(
    title = "Undertow",
    anchor = "io.undertow.servlet.spec.AsyncContextImpl",
    editions = Servlets.JAVAX)
final class Undertow {
  private final Servlets servlets;
  private final HttpRequests requests;
  private final Contexts contexts;

  Undertow(Servlets servlets, HttpRequests requests, Contexts contexts) {
    servlets.requireSameApi(AsyncContextImpl.class, AsyncContext.class);
    this.servlets = servlets;
    this.requests = requests;
    this.contexts = contexts;
  }

  /** Runs for the request, and again for each asynchronous dispatch. */
  @Hook("io.undertow.servlet.handlers.ServletInitialHandler#handleFirstRequest")
  After handle(Object handler, HttpServerExchange core, ServletRequestContext context) {
    Exchange exchange =
        servlets.exchange(
            context.getOriginalRequest(),
            core::getStatusCode,
            () -> HttpRequests.addressOf(core.getConnection().getPeerAddress()),
            System.nanoTime());
    Runnable leave = contexts.enter(exchange);
    return (result, thrown) -> {
      try {
        if (thrown != null) {
          exchange.end(500);
        } else if (core.isDispatched() && !core.isComplete()) {
          endLater(core, exchange);
        } else {
          exchange.end();
        }
      } finally {
        leave.run();
      }
    };
  }

  @Hook("io.undertow.servlet.spec.AsyncContextImpl#start")
  Runnable start(AsyncContext async, Runnable task) {
    return contexts.carryRequestTo(task);
  }

  private void endLater(HttpServerExchange core, Exchange exchange) {
    exchange.noteActor(true);
    core.addExchangeCompleteListener(
        (completed, next) -> {
          try {
            exchange.end();
          } catch (RuntimeException | LinkageError e) {
            requests.report(e);
          } finally {
            next.proceed();
          }
        });
  }
}
