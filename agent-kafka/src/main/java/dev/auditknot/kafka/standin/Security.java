package dev.auditknot.kafka.standin;

import java.security.Provider;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/**
 * Keeps the SASL providers of Kafka's client to itself. The JVM holds one provider of each name, so
 * the application's own Kafka client would get this copy's, whose callbacks it cannot answer.
 */
public final class Security {
  private static final CopyOnWriteArrayList<Provider> OWN = new CopyOnWriteArrayList<>();

  private Security() {}

  public static int addProvider(Provider provider) {
    OWN.add(provider);
    return OWN.size();
  }

  /** This client's own, then the JVM's. */
  static List<Provider> providers() {
    return Stream.concat(OWN.stream(), Stream.of(java.security.Security.getProviders())).toList();
  }
}
