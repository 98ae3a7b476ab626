package com.acme.web;

import io.undertow.Handlers;
import io.undertow.Undertow;
import io.undertow.servlet.Servlets;
import io.undertow.servlet.api.DeploymentInfo;
import io.undertow.servlet.api.DeploymentManager;
import java.net.InetSocketAddress;

/** A container for which the agent has only the Servlet API to go by. */
public final class OnUndertow {
  private OnUndertow() {}

  public static void main(String[] arguments) throws Exception {
    DeploymentInfo application =
        Servlets.deployment()
            .setClassLoader(Counter.class.getClassLoader())
            .setContextPath("/app")
            .setDeploymentName("app")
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
