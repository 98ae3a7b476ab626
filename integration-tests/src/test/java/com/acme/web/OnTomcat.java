package com.acme.web;

import org.apache.catalina.Context;
import org.apache.catalina.authenticator.BasicAuthenticator;
import org.apache.catalina.authenticator.FormAuthenticator;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.valves.RemoteCIDRValve;
import org.apache.tomcat.util.descriptor.web.ErrorPage;
import org.apache.tomcat.util.descriptor.web.LoginConfig;
import org.apache.tomcat.util.descriptor.web.SecurityCollection;
import org.apache.tomcat.util.descriptor.web.SecurityConstraint;
import org.apache.tomcat.util.net.SSLHostConfig;
import org.apache.tomcat.util.net.SSLHostConfigCertificate;

/** Embedded Tomcat. Given a key store, it speaks TLS and asks for the client's certificate. */
public final class OnTomcat {
  private OnTomcat() {}

  public static void main(String[] arguments) throws Exception {
    Tomcat tomcat = new Tomcat();
    tomcat.setPort(0);
    Connector connector = tomcat.getConnector();
    connector.setProperty("address", "127.0.0.1");
    connector.setProperty("maxThreads", "2");
    if (arguments.length > 0) {
      secure(connector, arguments[0]);
    }
    Context context = tomcat.addContext("/app", null);
    Tomcat.addServlet(context, "counter", Counter.class.getName()).setAsyncSupported(true);
    for (String pattern : Counter.PATTERNS) {
      context.addServletMappingDecoded(pattern, "counter");
    }
    ErrorPage page = new ErrorPage();
    page.setErrorCode(500);
    page.setLocation("/error");
    context.addErrorPage(page);
    tomcat.addUser("alice", "hunter2");
    tomcat.addRole("alice", "clerk");
    guard(context);
    if (System.getProperty("allow") != null) {
      RemoteCIDRValve valve = new RemoteCIDRValve();
      valve.setAllow(System.getProperty("allow"));
      tomcat.getHost().getPipeline().addValve(valve);
    }
    tomcat.start();
    Counter.serve(connector.getLocalPort());
  }

  private static void guard(Context context) {
    SecurityCollection paths = new SecurityCollection();
    paths.addPattern("/secure/*");
    SecurityConstraint constraint = new SecurityConstraint();
    constraint.addCollection(paths);
    constraint.addAuthRole("clerk");
    context.addConstraint(constraint);
    context.addSecurityRole("clerk");
    context.setLoginConfig(
        new LoginConfig(Counter.FORM ? "FORM" : "BASIC", "test", "/login", "/sorry"));
    context
        .getPipeline()
        .addValve(Counter.FORM ? new FormAuthenticator() : new BasicAuthenticator());
  }

  private static void secure(Connector connector, String keyStore) {
    SSLHostConfig tls = new SSLHostConfig();
    SSLHostConfigCertificate key =
        new SSLHostConfigCertificate(tls, SSLHostConfigCertificate.Type.UNDEFINED);
    key.setCertificateKeystoreFile(keyStore);
    tls.addCertificate(key);
    tls.setTruststoreFile(keyStore);
    tls.setTruststorePassword("changeit");
    tls.setTruststoreAlgorithm("SunX509");
    tls.setCertificateVerification("required");
    connector.addSslHostConfig(tls);
    connector.setSecure(true);
    connector.setProperty("SSLEnabled", "true");
  }
}
