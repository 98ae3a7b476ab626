package dev.auditknot.agent.frameworks.jetty;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.frameworks.http.HttpRequests;
import dev.auditknot.agent.frameworks.servlet.Exchange;
import dev.auditknot.agent.frameworks.servlet.Servlets;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import org.eclipse.jetty.ee10.servlet.ServletChannel;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.server.handler.ContextRequest;
import org.jspecify.annotations.Nullable;

/** Sees a request through its {@code ServletChannel}. */
@Integration(
    title = "Jetty",
    anchor = "org.eclipse.jetty.ee10.servlet.ServletChannel",
    editions = "org.eclipse.jetty.ee10=org.eclipse.jetty.ee11")
final class Jetty {
  private static final String CHANNEL = "org.eclipse.jetty.ee10.servlet.ServletChannel";

  private final Servlets servlets;
  private final Contexts contexts;

  Jetty(Servlets servlets, Contexts contexts) {
    this.servlets = servlets;
    this.contexts = contexts;
  }

  /** Comes before Jetty's security handler, whose integration looks for the exchange. */
  @Hook("org.eclipse.jetty.ee10.servlet.ServletContextHandler#handleByContextHandler")
  void arrive(Object handler, String path, ContextRequest request) {
    if (request instanceof ServletContextRequest arrived) {
      exchange(arrived.getServletChannel());
    }
  }

  /** When this method returns, the request may be another thread's already. */
  @Hook(CHANNEL + "#handle")
  @Nullable After handle(ServletChannel channel) {
    Exchange exchange = exchange(channel);
    if (exchange == null) {
      return null;
    }
    Runnable leave = contexts.enter(exchange);
    return (result, thrown) -> leave.run();
  }

  /** Of a request that Jetty's own security handler refuses, a channel sees only the recycling. */
  @Hook({CHANNEL + "#onCompleted", CHANNEL + "#recycle"})
  void complete(ServletChannel channel) {
    Exchange exchange = exchange(channel);
    if (exchange != null) {
      exchange.end();
    }
  }

  @Hook("org.eclipse.jetty.ee10.servlet.AsyncContextState#start")
  Runnable start(AsyncContext async, Runnable task) {
    return contexts.carryRequestTo(task);
  }

  private @Nullable Exchange exchange(ServletChannel channel) {
    ServletContextRequest core = channel.getServletContextRequest();
    HttpServletRequest request = core == null ? null : core.getServletApiRequest();
    if (core == null || request == null || request.getMethod() == null) {
      return null;
    }
    return servlets.exchange(
        request,
        () -> channel.getResponse().getStatus(),
        () -> peer(channel, request),
        core.getBeginNanoTime());
  }

  /** A {@code ForwardedRequestCustomizer} lets any client choose the request's own address. */
  private static @Nullable String peer(ServletChannel channel, HttpServletRequest request) {
    String address = HttpRequests.addressOf(channel.getEndPoint().getRemoteSocketAddress());
    return address == null ? request.getRemoteAddr() : address;
  }
}
