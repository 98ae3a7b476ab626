package dev.auditknot.agent.frameworks.undertow;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.frameworks.servlet.Servlets;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import io.undertow.servlet.spec.AsyncContextImpl;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import org.jspecify.annotations.Nullable;

/** Sees a request from its first filter on. */
@Integration(
    title = "Undertow",
    anchor = "io.undertow.servlet.spec.AsyncContextImpl",
    editions = Servlets.JAVAX)
final class Undertow {
  private final Servlets servlets;
  private final Contexts contexts;

  Undertow(Servlets servlets, Contexts contexts) {
    servlets.requireSameApi(AsyncContextImpl.class, AsyncContext.class);
    this.servlets = servlets;
    this.contexts = contexts;
  }

  @Hook("io.undertow.servlet.handlers.FilterHandler$FilterChainImpl#doFilter")
  @Nullable After filter(FilterChain chain, ServletRequest request, ServletResponse response) {
    return servlets.dispatch(request, response);
  }

  @Hook("io.undertow.servlet.spec.AsyncContextImpl#start")
  Runnable start(AsyncContext async, Runnable task) {
    return contexts.carryRequestTo(task);
  }
}
