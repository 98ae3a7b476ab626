package com.acme.kafka;

import dev.auditknot.Audit;
import java.security.Provider;
import java.security.Security;
import java.util.List;
import java.util.logging.LogManager;
import javax.management.MBeanServerFactory;

/** Waits until a record is forwarded, then says what the plug-in has left it to set up. */
public final class Host {
  private Host() {}

  /** Takes effect only if nothing has touched logging before. */
  public static final class OwnLogManager extends LogManager {}

  public static void main(String[] arguments) throws Exception {
    List<Provider> providers = List.of(Security.getProviders());
    Audit.event("order.place").record();
    Audit.flush();
    while (Audit.stats().forwardLag() > 0 && Audit.stats().forwardErrors() == 0) {
      Thread.sleep(10);
    }
    System.setProperty("java.util.logging.manager", OwnLogManager.class.getName());
    System.out.println("logging is mine: " + (LogManager.getLogManager() instanceof OwnLogManager));
    System.out.println("JMX is unstarted: " + MBeanServerFactory.findMBeanServer(null).isEmpty());
    System.out.println(
        "providers are as before: " + providers.equals(List.of(Security.getProviders())));
    System.out.println(
        "no client to be seen: "
            + (ClassLoader.getSystemResource("org/apache/kafka/common/Node.class") == null));
  }
}
