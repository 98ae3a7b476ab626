package dev.auditknot.agent.frameworks.http;

import dev.auditknot.agent.value.SecretNames;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Which headers, cookies and parameters hold a secret. Each request asks about the same few. */
final class CredentialNames {
  // Clients choose the names, so what is remembered has bounds.
  private static final int MAX_KNOWN = 512;
  private static final int MAX_KNOWN_CHARS = 64;

  private final SecretNames secretNames;
  private final Map<String, Boolean> known = new ConcurrentHashMap<>();

  CredentialNames(SecretNames secretNames) {
    this.secretNames = secretNames;
  }

  boolean contain(String name) {
    Boolean secret = known.get(name);
    if (secret == null) {
      String lower = name.toLowerCase(Locale.ROOT);
      secret = lower.endsWith("key") || lower.endsWith("auth") || secretNames.end(name);
      if (known.size() >= MAX_KNOWN) {
        known.clear();
      }
      if (name.length() <= MAX_KNOWN_CHARS) {
        known.put(name, secret);
      }
    }
    return secret;
  }
}
