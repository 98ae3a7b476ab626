package org.bouncycastle.crypto;

/**
 * Stands in for Bouncy Castle's class, which each of its digests calls. That one starts {@code
 * java.util.logging}, and would fix the log manager before the application has chosen its own.
 */
public final class CryptoServicesRegistrar {
  private CryptoServicesRegistrar() {}

  /** No constraints are set, so every service is allowed. */
  public static void checkConstraints(CryptoServiceProperties service) {}
}
