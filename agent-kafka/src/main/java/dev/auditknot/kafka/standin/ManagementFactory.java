package dev.auditknot.kafka.standin;

import java.lang.reflect.Proxy;
import javax.management.MBeanServer;

/**
 * Kafka's client registers a bean however it is configured. That would start the application's JMX,
 * and with it {@code java.util.logging}, before the application has set them up.
 */
public final class ManagementFactory {
  private ManagementFactory() {}

  /** A server that forgets each bean at once. */
  public static MBeanServer getPlatformMBeanServer() {
    return (MBeanServer)
        Proxy.newProxyInstance(
            ManagementFactory.class.getClassLoader(),
            new Class<?>[] {MBeanServer.class},
            (server, method, arguments) -> method.getReturnType() == boolean.class ? false : null);
  }
}
