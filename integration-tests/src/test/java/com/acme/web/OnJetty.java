package com.acme.web;

import org.eclipse.jetty.ee10.servlet.ErrorPageErrorHandler;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.security.Constraint;
import org.eclipse.jetty.security.SecurityHandler;
import org.eclipse.jetty.security.authentication.BasicAuthenticator;
import org.eclipse.jetty.security.authentication.FormAuthenticator;

/** Embedded Jetty with {@code jakarta.servlet}. */
public final class OnJetty {
  private OnJetty() {}

  public static void main(String[] arguments) throws Exception {
    ServletContextHandler context =
        new ServletContextHandler("/app", ServletContextHandler.SESSIONS);
    for (String pattern : Counter.PATTERNS) {
      context.addServlet(Counter.class.getName(), pattern).setAsyncSupported(true);
    }
    ErrorPageErrorHandler pages = new ErrorPageErrorHandler();
    pages.addErrorPage(500, "/error");
    context.setErrorHandler(pages);
    SecurityHandler.PathMapped security = new SecurityHandler.PathMapped();
    security.put("/secure/*", Constraint.from("clerk"));
    security.setAuthenticator(
        Counter.FORM ? new FormAuthenticator("/login", "/sorry", false) : new BasicAuthenticator());
    security.setLoginService(Jetties.users());
    context.setSecurityHandler(security);
    Jetties.serve(context);
  }
}
