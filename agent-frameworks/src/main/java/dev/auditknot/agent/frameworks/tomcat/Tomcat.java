package dev.auditknot.agent.frameworks.tomcat;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.frameworks.auth.Attempt;
import dev.auditknot.agent.frameworks.auth.AuthRecords;
import dev.auditknot.agent.frameworks.servlet.Exchange;
import dev.auditknot.agent.frameworks.servlet.Servlets;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.security.Principal;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.jspecify.annotations.Nullable;

/** Sees a request from outside Tomcat's authenticators and error pages. */
@Integration(
    title = "Tomcat",
    anchor = "org.apache.catalina.connector.Request",
    editions = Servlets.JAVAX)
final class Tomcat {
  private static final String AUTHENTICATOR = "org.apache.catalina.authenticator.";

  private final Servlets servlets;
  private final Contexts contexts;
  private final AuthRecords records;

  Tomcat(Servlets servlets, Contexts contexts, AuthRecords records) {
    servlets.requireSameApi(Request.class, HttpServletRequest.class);
    this.servlets = servlets;
    this.contexts = contexts;
    this.records = records;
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

  /** A valve of the engine or the host may have answered the request, with no other hook run. */
  @Hook("org.apache.catalina.connector.Response#finishResponse")
  void finish(Response response) {
    Request request = response.getRequest();
    if (request != null
        && request.getMethod() != null
        && Exchange.of(request) == null
        && !contexts.isServing()) {
      servlets
          .exchange(request, response::getStatus, request::getRemoteAddr, System.nanoTime())
          .end();
    }
  }

  /** With no principal it is the last step of a logout. */
  @Hook(value = AUTHENTICATOR + "AuthenticatorBase#register", when = AuthRecords.OPTION)
  void register(
      Object authenticator,
      Request request,
      HttpServletResponse response,
      @Nullable Principal principal,
      @Nullable String authType,
      @Nullable String name,
      @Nullable String password,
      boolean alwaysUseSession) {
    Exchange exchange = Exchange.of(request);
    if (principal == null) {
      records.logout(() -> null);
    } else if (exchange != null) {
      records.login(
          () -> Attempt.accepted(exchange.user(principal.getName(), authType), principal.getName()),
          null);
    }
  }

  @Hook(value = AUTHENTICATOR + "AuthenticatorBase#login", when = AuthRecords.OPTION)
  After login(Object authenticator, @Nullable String name) {
    return (result, thrown) -> {
      if (thrown != null) {
        records.login(() -> Attempt.refused("password", name), null);
      }
    };
  }

  @Hook(AUTHENTICATOR + "FormAuthenticator#forwardToLoginPage")
  void challenge(Object authenticator) {
    records.stop(null);
  }

  @Hook(AUTHENTICATOR + "FormAuthenticator#forwardToErrorPage")
  void refuse(Object authenticator, Request request) {
    records.login(() -> Attempt.refused("form", request.getParameter("j_username")), null);
    records.stop(null);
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
