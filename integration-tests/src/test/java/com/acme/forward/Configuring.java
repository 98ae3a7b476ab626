package com.acme.forward;

import dev.auditknot.Audit;
import java.net.Authenticator;
import java.net.CookieHandler;
import java.net.CookieManager;
import java.net.ProxySelector;
import javax.net.ssl.SSLContext;

/**
 * Sets its own network defaults late in {@code main}, and says whether forwarding left them alone.
 */
public final class Configuring {
  private Configuring() {}

  public static void main(String[] arguments) throws Exception {
    while (Audit.stats().forwardLag() == 0) {
      Audit.flush();
      Thread.sleep(10);
    }
    // The start record is ready. An eager forwarder would use this time.
    Thread.sleep(300);
    System.out.println("configuring");
    CookieManager cookies = new CookieManager();
    CookieHandler.setDefault(cookies);
    ProxySelector proxies = ProxySelector.getDefault();
    SSLContext tls = SSLContext.getInstance("TLS");
    SSLContext.setDefault(tls);
    Audit.event("app.ready").record();
    Audit.flush();
    while (Audit.stats().forwardLag() > 0) {
      Thread.sleep(10);
    }
    boolean untouched =
        cookies.getCookieStore().getCookies().isEmpty()
            && ProxySelector.getDefault() == proxies
            && SSLContext.getDefault() == tls
            && Authenticator.getDefault() == null;
    System.out.println("untouched " + untouched);
  }
}
