package dev.auditknot.agent.frameworks.jetty.classic;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.frameworks.http.HttpRequests;
import dev.auditknot.agent.frameworks.servlet.Exchange;
import dev.auditknot.agent.frameworks.servlet.Servlets;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import java.net.SocketAddress;
import org.eclipse.jetty.ee9.nested.HttpChannel;
import org.eclipse.jetty.ee9.nested.Request;
import org.jspecify.annotations.Nullable;

/** Sees a request through its {@code HttpChannel}. */
@Integration(
    title = "Jetty",
    anchor = "org.eclipse.jetty.ee9.nested.AsyncContextState",
    editions = {
      "org.eclipse.jetty.ee9=org.eclipse.jetty.ee8," + Servlets.JAVAX,
      ClassicJetty.BEFORE_12,
      ClassicJetty.BEFORE_12 + "," + Servlets.JAVAX
    })
final class ClassicJetty {
  static final String BEFORE_12 = "org.eclipse.jetty.ee9.nested=org.eclipse.jetty.server";

  /** False on Jetty 9, which lacks the method. Threads may race: each then finds that out. */
  private static boolean hasSocketAddresses = true;

  private final Servlets servlets;
  private final Contexts contexts;

  ClassicJetty(Servlets servlets, Contexts contexts) {
    servlets.requireSameApi(Request.class, HttpServletRequest.class);
    this.servlets = servlets;
    this.contexts = contexts;
  }

  /** When this method returns, the request may be another thread's already. */
  @Hook("org.eclipse.jetty.ee9.nested.HttpChannel#handle")
  @Nullable After handle(HttpChannel channel) {
    Exchange exchange = exchange(channel);
    if (exchange == null) {
      return null;
    }
    Runnable leave = contexts.enter(exchange);
    return (result, thrown) -> leave.run();
  }

  @Hook("org.eclipse.jetty.ee9.nested.HttpChannel#onCompleted")
  void complete(HttpChannel channel) {
    Exchange exchange = exchange(channel);
    if (exchange != null) {
      exchange.end();
    }
  }

  @Hook("org.eclipse.jetty.ee9.nested.AsyncContextState#start")
  Runnable start(AsyncContext async, Runnable task) {
    return contexts.carryRequestTo(task);
  }

  private @Nullable Exchange exchange(HttpChannel channel) {
    HttpServletRequest request = channel.getRequest();
    if (request == null || request.getMethod() == null) {
      return null;
    }
    return servlets.exchange(
        request, channel.getResponse()::getStatus, () -> peer(channel, request), System.nanoTime());
  }

  /** A {@code ForwardedRequestCustomizer} lets any client choose the request's own address. */
  private static @Nullable String peer(HttpChannel channel, HttpServletRequest request) {
    SocketAddress socket = hasSocketAddresses ? socketOf(channel) : null;
    String address =
        HttpRequests.addressOf(hasSocketAddresses ? socket : channel.getRemoteAddress());
    return address == null ? request.getRemoteAddr() : address;
  }

  private static @Nullable SocketAddress socketOf(HttpChannel channel) {
    try {
      return channel.getEndPoint().getRemoteSocketAddress();
    } catch (NoSuchMethodError e) {
      hasSocketAddresses = false;
      return null;
    }
  }
}
