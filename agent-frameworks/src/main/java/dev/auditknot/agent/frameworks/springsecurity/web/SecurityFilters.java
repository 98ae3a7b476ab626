package dev.auditknot.agent.frameworks.springsecurity.web;

import dev.auditknot.agent.frameworks.auth.AuthRecords;
import dev.auditknot.agent.frameworks.servlet.Servlets;
import dev.auditknot.agent.frameworks.springsecurity.SpringSecurity;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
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
import org.springframework.security.web.FilterChainProxy;

/**
 * Sees logouts and refused requests; and the request itself, in a container with no integration.
 */
@Integration(
    title = "Spring Security's filters",
    anchor = SecurityFilters.WEB + "FilterChainProxy",
    editions = Servlets.JAVAX)
final class SecurityFilters {
  static final String WEB = "org.springframework.security.web.";

  private final Servlets servlets;
  private final SpringSecurity security;
  private final AuthRecords records;

  SecurityFilters(Servlets servlets, SpringSecurity security, AuthRecords records) {
    servlets.requireSameApi(FilterChainProxy.class, Filter.class);
    this.servlets = servlets;
    this.security = security;
    this.records = records;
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

  @Hook(
      value = WEB + "access.ExceptionTranslationFilter#handleAccessDeniedException",
      when = AuthRecords.OPTION)
  void translate(
      Object filter,
      HttpServletRequest request,
      HttpServletResponse response,
      FilterChain chain,
      AccessDeniedException denial) {
    deny(filter, request, response, denial);
  }

  @Hook(value = WEB + "access.AccessDeniedHandlerImpl#handle", when = AuthRecords.OPTION)
  void deny(
      Object handler,
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable AccessDeniedException denial) {
    // An error page that is itself protected would make a second denial of each first.
    if (denial != null && request.getDispatcherType() != DispatcherType.ERROR) {
      records.deny(denial);
    }
  }
}
