package dev.auditknot.agent.frameworks.jetty.security;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.frameworks.http.HttpRequest;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** From Jetty 12 on, the security handler runs before the servlet's channel has the request. */
@Integration(
    title = "Jetty's security handler",
    anchor = "org.eclipse.jetty.security.AuthenticationState")
final class JettySecurity {
  private final Contexts contexts;

  JettySecurity(Contexts contexts) {
    this.contexts = contexts;
  }

  /** Earlier versions have a class of this name, without this method. */
  @Hook(optional = "org.eclipse.jetty.security.SecurityHandler#handle")
  @Nullable After handle(Object handler, Request request) {
    if (!(request.getAttribute(HttpRequest.ATTRIBUTE) instanceof HttpRequest known)) {
      return null;
    }
    Runnable leave = contexts.enter(known);
    return (result, thrown) -> leave.run();
  }
}
