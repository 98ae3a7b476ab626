package com.acme.web;

import org.eclipse.jetty.security.HashLoginService;
import org.eclipse.jetty.security.LoginService;
import org.eclipse.jetty.security.UserStore;
import org.eclipse.jetty.server.ForwardedRequestCustomizer;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.security.Password;

/** What Jetty's editions share. The server believes any forwarding header; the agent must not. */
final class Jetties {
  private Jetties() {}

  static LoginService users() {
    UserStore store = new UserStore();
    store.addUser("alice", new Password("hunter2"), new String[] {"clerk"});
    HashLoginService users = new HashLoginService("test");
    users.setUserStore(store);
    return users;
  }

  static void serve(Handler handler) throws Exception {
    Server server = new Server();
    HttpConfiguration http = new HttpConfiguration();
    http.addCustomizer(new ForwardedRequestCustomizer());
    ServerConnector connector = new ServerConnector(server, new HttpConnectionFactory(http));
    connector.setHost("127.0.0.1");
    server.addConnector(connector);
    server.setHandler(handler);
    server.start();
    Counter.serve(connector.getLocalPort());
  }
}
