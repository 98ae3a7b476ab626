package dev.auditknot.agent.frameworks.tomcat;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.frameworks.servlet.Exchange;
import dev.auditknot.agent.frameworks.servlet.Servlets;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.jspecify.annotations.Nullable;

/** Sees a request from outside Tomcat's authenticators and error pages. */
@Integration(
    title = "Tomcat",
    anchor = "org.apache.catalina.connector.Request",
    editions = Servlets.JAVAX)
final class Tomcat {
  private final Servlets servlets;
  private final Contexts contexts;

  Tomcat(Servlets servlets, Contexts contexts) {
    servlets.requireSameApi(Request.class, HttpServletRequest.class);
    this.servlets = servlets;
    this.contexts = contexts;
  }

  /** The outermost valve counts. */
  @Hook(
      value = "org.apache.catalina.core.StandardHostValve#invoke",
      optional = "org.apache.catalina.valves.RemoteIpValve#invoke")
  @Nullable After invoke(Object valve, Request request, Response response) {
    if (contexts.isServing()) {
      return null;
    }
    Exchange exchange =
        servlets.exchange(request, response::getStatus, request::getRemoteAddr, System.nanoTime());
    Runnable leave = contexts.enter(exchange);
    return (result, thrown) -> {
      try {
        // Unlike isAsyncStarted, it holds until the dispatch or the completion has been run.
        if (request.isAsync()) {
          exchange.noteActor(true);
        } else if (thrown == null) {
          exchange.end();
        } else {
          exchange.end(500);
        }
      } finally {
        leave.run();
      }
    };
  }

  /** Follows however an asynchronous request has ended. */
  @Hook("org.apache.catalina.connector.Request#recycle")
  void recycle(Request request) {
    Exchange exchange = Exchange.of(request);
    if (exchange != null) {
      exchange.end();
    }
  }

  @Hook("org.apache.catalina.core.AsyncContextImpl#start")
  Runnable start(AsyncContext async, Runnable task) {
    return contexts.carryRequestTo(task);
  }
}
