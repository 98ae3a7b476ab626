package com.acme.web;

import java.util.stream.Stream;
import org.eclipse.jetty.ee8.nested.ServletConstraint;
import org.eclipse.jetty.ee8.security.ConstraintMapping;
import org.eclipse.jetty.ee8.security.ConstraintSecurityHandler;
import org.eclipse.jetty.ee8.security.authentication.BasicAuthenticator;
import org.eclipse.jetty.ee8.security.authentication.FormAuthenticator;
import org.eclipse.jetty.ee8.servlet.ErrorPageErrorHandler;
import org.eclipse.jetty.ee8.servlet.ServletContextHandler;

/** Embedded Jetty with {@code javax.servlet}. */
public final class OnJavaxJetty {
  private OnJavaxJetty() {}

  public static void main(String[] arguments) throws Exception {
    ServletContextHandler context = new ServletContextHandler(ServletContextHandler.SESSIONS);
    context.setContextPath("/app");
    Stream.of(Counter.PATTERNS)
        .forEach(
            pattern ->
                context.addServlet(Counter.class.getName(), pattern).setAsyncSupported(true));
    ErrorPageErrorHandler pages = new ErrorPageErrorHandler();
    pages.addErrorPage(500, "/error");
    context.setErrorHandler(pages);
    ServletConstraint clerks = new ServletConstraint("clerks", "clerk");
    clerks.setAuthenticate(true);
    ConstraintMapping mapping = new ConstraintMapping();
    mapping.setPathSpec("/secure/*");
    mapping.setConstraint(clerks);
    ConstraintSecurityHandler security = new ConstraintSecurityHandler();
    security.addConstraintMapping(mapping);
    security.setAuthenticator(
        Counter.FORM ? new FormAuthenticator("/login", "/sorry", false) : new BasicAuthenticator());
    security.setLoginService(Jetties.users());
    context.setSecurityHandler(security);
    Jetties.serve(context.get());
  }
}
