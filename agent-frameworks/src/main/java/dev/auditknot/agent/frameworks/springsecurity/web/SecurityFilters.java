package dev.auditknot.agent.frameworks.springsecurity.web;

import dev.auditknot.agent.frameworks.auth.Attempt;
import dev.auditknot.agent.frameworks.auth.AuthRecords;
import dev.auditknot.agent.frameworks.servlet.Servlets;
import dev.auditknot.agent.frameworks.springsecurity.SpringSecurity;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.value.Members;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.web.FilterChainProxy;

/**
 * Sees logins, logouts and refused requests; and the request itself, in a container with no
 * integration.
 */
@Integration(
    title = "Spring Security's filters",
    anchor = SecurityFilters.WEB + "FilterChainProxy",
    editions = Servlets.JAVAX)
final class SecurityFilters {
  static final String WEB = "org.springframework.security.web.";

  private static final String LOGIN_FILTER =
      WEB + "authentication.AbstractAuthenticationProcessingFilter";
  private static final String GENERIC_FILTER = WEB + "authentication.AuthenticationFilter";
  private static final String HEADER_FILTER =
      WEB + "authentication.preauth.AbstractPreAuthenticatedProcessingFilter";
  private static final String SWITCH_FILTER = WEB + "authentication.switchuser.SwitchUserFilter";

  private final Servlets servlets;
  private final SpringSecurity security;
  private final AuthRecords records;
  private final Members members;

  SecurityFilters(
      Servlets servlets, SpringSecurity security, AuthRecords records, Members members) {
    servlets.requireSameApi(FilterChainProxy.class, Filter.class);
    this.servlets = servlets;
    this.security = security;
    this.records = records;
    this.members = members;
  }

  @Hook(WEB + "FilterChainProxy#doFilter")
  @Nullable After filter(FilterChainProxy proxy, ServletRequest request, ServletResponse response) {
    return servlets.dispatch(request, response);
  }

  /** Before the handler that forgets the user. */
  @Hook(
      value = WEB + "authentication.logout.SecurityContextLogoutHandler#logout",
      when = AuthRecords.OPTION)
  void logout(
      Object handler,
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable Authentication leaving) {
    records.logout(() -> security.actor(leaving));
  }

  /** The filter may answer with a redirect, which would pass for a success. */
  @Hook(WEB + "access.ExceptionTranslationFilter#handleSpringSecurityException")
  void translate(
      Object filter,
      HttpServletRequest request,
      HttpServletResponse response,
      FilterChain chain,
      @Nullable RuntimeException refusal) {
    // An error page that is itself protected would make a second denial of each first.
    if (refusal != null && request.getDispatcherType() != DispatcherType.ERROR) {
      records.stop(refusal);
      if (refusal instanceof AccessDeniedException) {
        records.deny(refusal);
      }
    }
  }

  @Hook(value = WEB + "access.AccessDeniedHandlerImpl#handle", when = AuthRecords.OPTION)
  void deny(
      Object handler,
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable AccessDeniedException denial) {
    if (denial != null && request.getDispatcherType() != DispatcherType.ERROR) {
      records.deny(denial);
    }
  }

  /**
   * The filter makes one only to refuse, and then calls a handler that may be the application's.
   */
  @Hook(WEB + "csrf.CsrfException#<init>")
  After refuseForgery(@Nullable Object unmade) {
    return (made, thrown) -> {
      if (made instanceof Throwable denial) {
        records.stop(denial);
        records.deny(denial);
      }
    };
  }

  @Hook(value = LOGIN_FILTER + "#successfulAuthentication", when = AuthRecords.OPTION)
  void logIn(
      Object filter,
      HttpServletRequest request,
      HttpServletResponse response,
      FilterChain chain,
      Authentication user) {
    security.accept(user);
    records.settle();
  }

  @Hook(value = GENERIC_FILTER + "#successfulAuthentication", when = AuthRecords.OPTION)
  void accept(
      Object filter,
      HttpServletRequest request,
      HttpServletResponse response,
      FilterChain chain,
      Authentication user) {
    security.accept(user);
  }

  @Hook(value = HEADER_FILTER + "#successfulAuthentication", when = AuthRecords.OPTION)
  void acceptHeader(
      Object filter,
      HttpServletRequest request,
      HttpServletResponse response,
      Authentication user) {
    security.accept(user);
  }

  @Hook({
    LOGIN_FILTER + "#unsuccessfulAuthentication",
    GENERIC_FILTER + "#unsuccessfulAuthentication"
  })
  void refuse(
      Object filter,
      HttpServletRequest request,
      HttpServletResponse response,
      AuthenticationException refusal) {
    records.overturn(refusal, null);
    records.stop(refusal);
  }

  /** The request goes on, with no user. */
  @Hook(value = HEADER_FILTER + "#unsuccessfulAuthentication", when = AuthRecords.OPTION)
  void refuseHeader(
      Object filter,
      HttpServletRequest request,
      HttpServletResponse response,
      AuthenticationException refusal) {
    records.overturn(refusal, "pre_authenticated");
  }

  /** A limit on sessions refuses a user whose credentials have been accepted. */
  @Hook({
    WEB + "authentication.session.ConcurrentSessionControlAuthenticationStrategy#onAuthentication",
    WEB + "authentication.session.CompositeSessionAuthenticationStrategy#onAuthentication"
  })
  After limitSessions(Object strategy) {
    return (result, thrown) -> {
      if (thrown != null) {
        records.overturn(thrown, null);
        records.stop(thrown);
      }
    };
  }

  /** The services catch what is wrong with a cookie, and ask no manager. */
  @Hook(
      value = {
        WEB + "authentication.rememberme.TokenBasedRememberMeServices#processAutoLoginCookie",
        WEB
            + "authentication.rememberme.PersistentTokenBasedRememberMeServices#processAutoLoginCookie"
      },
      when = AuthRecords.OPTION)
  After remember(Object services) {
    return (result, thrown) -> {
      if (thrown != null) {
        records.login(() -> Attempt.refused("remember_me", null), thrown);
      }
    };
  }

  @Hook(SWITCH_FILTER + "#attemptSwitchUser")
  After impersonate(Object filter, HttpServletRequest request) throws ReflectiveOperationException {
    String parameter = (String) members.read(filter, "usernameParameter");
    return (target, thrown) -> {
      records.impersonate(
          () ->
              target instanceof Authentication user
                  ? security.attemptOf(user)
                  : Attempt.refused(null, request.getParameter(parameter)),
          thrown);
      if (thrown != null) {
        records.stop(thrown);
      }
    };
  }

  /** Also runs, and mostly fails, as the first step of a switch. */
  @Hook(value = SWITCH_FILTER + "#attemptExitUser", when = AuthRecords.OPTION)
  After endImpersonation(Object filter) {
    return (original, thrown) -> {
      if (original != null) {
        records.endImpersonation();
      }
    };
  }
}
