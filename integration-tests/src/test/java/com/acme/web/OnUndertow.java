package com.acme.web;

import io.undertow.Handlers;
import io.undertow.Undertow;
import io.undertow.security.idm.Account;
import io.undertow.security.idm.Credential;
import io.undertow.security.idm.IdentityManager;
import io.undertow.security.idm.PasswordCredential;
import io.undertow.servlet.Servlets;
import io.undertow.servlet.api.DeploymentInfo;
import io.undertow.servlet.api.DeploymentManager;
import java.net.InetSocketAddress;
import java.security.Principal;
import java.util.Set;

/** Embedded Undertow. */
public final class OnUndertow {
  private record Clerk(String getName) implements Account, Principal {
    @Override
    public Principal getPrincipal() {
      return this;
    }

    @Override
    public Set<String> getRoles() {
      return Set.of("clerk");
    }
  }

  private static final class Users implements IdentityManager {
    @Override
    public Account verify(Account account) {
      return account;
    }

    @Override
    public Account verify(String name, Credential given) {
      return "hunter2".equals(String.valueOf(((PasswordCredential) given).getPassword()))
          ? new Clerk(name)
          : null;
    }

    @Override
    public Account verify(Credential given) {
      return null;
    }
  }

  private OnUndertow() {}

  public static void main(String[] arguments) throws Exception {
    DeploymentInfo application =
        Servlets.deployment()
            .setClassLoader(Counter.class.getClassLoader())
            .setContextPath("/app")
            .setDeploymentName("app")
            .addErrorPage(Servlets.errorPage("/error", 500))
            .setIdentityManager(new Users())
            .setLoginConfig(
                Servlets.loginConfig(Counter.FORM ? "FORM" : "BASIC", "test", "/login", "/sorry"))
            .addSecurityConstraint(
                Servlets.securityConstraint()
                    .addRoleAllowed("clerk")
                    .addWebResourceCollection(
                        Servlets.webResourceCollection().addUrlPattern("/secure/*")))
            .addServlet(
                Servlets.servlet(Counter.class)
                    .addMappings(Counter.PATTERNS)
                    .setAsyncSupported(true));
    DeploymentManager manager = Servlets.defaultContainer().addDeployment(application);
    manager.deploy();
    Undertow server =
        Undertow.builder()
            .addHttpListener(0, "127.0.0.1")
            .setHandler(Handlers.path().addPrefixPath("/app", manager.start()))
            .build();
    server.start();
    Counter.serve(((InetSocketAddress) server.getListenerInfo().get(0).getAddress()).getPort());
  }
}
