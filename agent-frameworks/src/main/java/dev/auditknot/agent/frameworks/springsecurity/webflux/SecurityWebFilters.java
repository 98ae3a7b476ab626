package dev.auditknot.agent.frameworks.springsecurity.webflux;

import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.frameworks.auth.Attempt;
import dev.auditknot.agent.frameworks.auth.AuthRecords;
import dev.auditknot.agent.frameworks.http.HttpRequest;
import dev.auditknot.agent.frameworks.reactor.Pipelines;
import dev.auditknot.agent.frameworks.reactor.Reactor;
import dev.auditknot.agent.frameworks.springsecurity.SpringSecurity;
import dev.auditknot.agent.frameworks.springsecurity.reactive.ReactiveSecurity;
import dev.auditknot.agent.frameworks.webflux.WebFlux;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.integration.Replacement;
import org.jspecify.annotations.Nullable;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.web.server.WebFilterExchange;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Sees the user, logins, logouts and refused requests in WebFlux. */
@Integration(title = "Spring Security for WebFlux", anchor = SecurityWebFilters.PROXY)
final class SecurityWebFilters {
  private static final String WEB = "org.springframework.security.web.server.";
  static final String PROXY = WEB + "WebFilterChainProxy";
  private static final String LOGIN = WEB + "authentication.AuthenticationWebFilter";
  private static final String SWITCH = WEB + "authentication.SwitchUserWebFilter";

  private final WebFlux webFlux;
  private final Pipelines pipelines;
  private final SpringSecurity security;
  private final ReactiveSecurity users;
  private final AuthRecords records;

  SecurityWebFilters(
      WebFlux webFlux,
      Reactor reactor,
      SpringSecurity security,
      ReactiveSecurity users,
      AuthRecords records) {
    this.webFlux = webFlux;
    this.pipelines = reactor.pipelines();
    this.security = security;
    this.users = users;
    this.records = records;
  }

  /** Also starts the integration before the server does. */
  @Hook(PROXY + "#<init>")
  void prepare(@Nullable Object unmade) {
    webFlux.findUsersBy(this::noteUser);
  }

  /** The chain is what comes after the security filters. */
  @Hook(PROXY + "#filter")
  WebFilterChain filter(Object proxy, ServerWebExchange exchange, WebFilterChain chain) {
    return webFlux.request() == null
        ? chain
        : next -> noteUser().then(Mono.defer(() -> chain.filter(next)));
  }

  /** Its result also holds the rest of the request, whose errors are no failed logins. */
  @Hook(LOGIN + "#authenticate")
  @SuppressWarnings("ReferenceEquality") // Each accepted login makes a new actor.
  @Nullable After authenticate(
      Object filter, ServerWebExchange exchange, WebFilterChain chain, Authentication claim) {
    HttpRequest request = webFlux.request();
    if (request == null) {
      return null;
    }
    Actor before = request.findings().user();
    return (Replacement)
        work ->
            ((Mono<?>) work)
                .doOnError(
                    AuthenticationException.class,
                    refusal -> {
                      if (request.findings().user() == before) {
                        pipelines.record(() -> security.refuse(claim, refusal));
                        records.stop(refusal);
                      } else if (refusal
                          .getClass()
                          .getSimpleName()
                          .equals("SessionAuthenticationException")) {
                        request.findings().forgetUser();
                        pipelines.record(() -> records.overturn(refusal, null));
                        records.stop(refusal);
                      }
                    });
  }

  @Hook(LOGIN + "#onAuthenticationSuccess")
  void accept(Object filter, Authentication user) {
    HttpRequest request = webFlux.request();
    if (request != null) {
      request.findings().noteUser(security.actor(user));
      pipelines.record(() -> security.accept(user));
    }
  }

  /** The filter may answer with a redirect, which would pass for a success. */
  @Hook(WEB + "authorization.ExceptionTranslationWebFilter#filter")
  WebFilterChain translate(Object filter, ServerWebExchange exchange, WebFilterChain chain) {
    return webFlux.request() == null ? chain : next -> notingDenials(chain.filter(next));
  }

  @Hook(WEB + "csrf.CsrfWebFilter#validateToken")
  @Nullable After checkForgery(Object filter) {
    return webFlux.request() == null ? null : (Replacement) check -> notingDenials((Mono<?>) check);
  }

  @Hook(WEB + "authentication.logout.LogoutWebFilter#logout")
  void logOut(Object filter, WebFilterExchange exchange, Authentication leaving) {
    noteUser(leaving);
    pipelines.record(() -> records.logout(() -> security.actor(leaving)));
  }

  @Hook(SWITCH + "#attemptSwitchUser")
  After impersonate(Object filter, Authentication current, @Nullable String name) {
    noteUser(current);
    return (Replacement)
        attempt ->
            ((Mono<?>) attempt)
                .doOnNext(
                    target ->
                        pipelines.record(
                            () ->
                                records.impersonate(
                                    () -> security.attemptOf((Authentication) target), null)))
                .doOnError(
                    refusal -> {
                      pipelines.record(
                          () -> records.impersonate(() -> Attempt.refused(null, name), refusal));
                      records.stop(refusal);
                    });
  }

  @Hook(SWITCH + "#attemptExitUser")
  After endImpersonation(Object filter, Authentication current) {
    noteUser(current);
    return (original, thrown) -> {
      if (original != null) {
        pipelines.record(records::endImpersonation);
      }
    };
  }

  private <T> Mono<T> notingDenials(Mono<T> work) {
    return work.onErrorResume(
        AccessDeniedException.class,
        denial ->
            noteUser()
                .then(
                    Mono.fromRunnable(
                        () -> {
                          records.stop(denial);
                          pipelines.record(() -> records.deny(denial));
                        }))
                .then(Mono.error(denial)));
  }

  private void noteUser(Authentication user) {
    HttpRequest request = webFlux.request();
    if (request != null) {
      request.findings().noteUser(security.actor(user));
    }
  }

  /** Completes once the request knows its user, or that it has none. */
  private Mono<Void> noteUser() {
    return Mono.defer(
        () -> {
          HttpRequest request = webFlux.request();
          if (request == null) {
            return Mono.empty();
          }
          request.findings().noteUser(users.actor());
          return request.findings().user() == null
              ? users.lookUp().doOnNext(request.findings()::noteUser).then()
              : Mono.empty();
        });
  }
}
