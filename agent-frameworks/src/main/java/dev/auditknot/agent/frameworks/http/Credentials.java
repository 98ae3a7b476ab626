package dev.auditknot.agent.frameworks.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.frameworks.auth.Attempt;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The credentials that one request has brought. */
final class Credentials {
  static final String BEARER = "Bearer";

  private static final String BASIC = "Basic";

  private final HttpRequest request;
  private final CredentialNames names;
  private final String authorization;
  private @Nullable Set<String> secrets;

  Credentials(HttpRequest request, CredentialNames names) {
    this.request = request;
    this.names = names;
    authorization = Objects.requireNonNullElse(request.header("authorization"), "").strip();
  }

  /** What follows the scheme in the {@code Authorization} header. */
  @Nullable String under(String scheme) {
    return authorization.regionMatches(true, 0, scheme, 0, scheme.length())
            && authorization.startsWith(" ", scheme.length())
        ? authorization.substring(scheme.length()).strip()
        : null;
  }

  /** Null for other schemes, where a 401 may be only a step on the way. */
  @Nullable Attempt offered() {
    if (under(BASIC) == null) {
      return under(BEARER) == null ? null : Attempt.refused("bearer", null);
    }
    String[] basic = basic();
    return Attempt.refused("basic", basic.length == 2 ? basic[0] : null);
  }

  /** Whether the text is the value of a header, a cookie or a parameter with a secret's name. */
  boolean isSecret(String text) {
    if (secrets == null) {
      secrets = readSecrets();
    }
    return !text.isEmpty() && secrets.contains(text);
  }

  /** The same after the answer, when only what has been read by then is known. */
  boolean wasSecret(String text) {
    return secrets != null && isSecret(text);
  }

  private Set<String> readSecrets() {
    Set<String> found = new HashSet<>();
    for (String name : request.headerNames()) {
      for (String line : names.contain(name) ? request.headers(name) : List.<String>of()) {
        found.add(line.strip());
        // As in "Token abc".
        found.add(line.substring(line.strip().indexOf(' ') + 1).strip());
      }
    }
    addSecrets(Pair.cookies(request.headers("cookie")), found);
    addSecrets(Pair.parameters(request.query()), found);
    String[] basic = basic();
    if (basic.length == 2) {
      // Some APIs take their key as the name, with no password.
      found.add(basic[1].isEmpty() ? basic[0] : "");
    }
    return found;
  }

  private void addSecrets(List<Pair> pairs, Set<String> into) {
    for (Pair pair : pairs) {
      if (names.contain(pair.name())) {
        into.add(pair.value());
        try {
          into.add(URLDecoder.decode(pair.value(), UTF_8));
        } catch (IllegalArgumentException e) {
          // The application cannot have decoded it either.
        }
      }
    }
  }

  /** The name and the password, or fewer parts if the header has no such pair. */
  private String[] basic() {
    String encoded = under(BASIC);
    try {
      return encoded == null
          ? new String[0]
          : new String(Base64.getDecoder().decode(encoded), UTF_8).split(":", 2);
    } catch (IllegalArgumentException e) {
      return new String[0];
    }
  }
}
