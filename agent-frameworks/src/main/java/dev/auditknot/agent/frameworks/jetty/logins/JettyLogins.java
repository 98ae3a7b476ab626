package dev.auditknot.agent.frameworks.jetty.logins;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.frameworks.auth.Attempt;
import dev.auditknot.agent.frameworks.auth.AuthRecords;
import dev.auditknot.agent.frameworks.http.HttpRequest;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Jetty's authenticators. Their methods have kept their names in each version, but not their types.
 */
@Integration(
    title = "Jetty's logins",
    anchor = JettyLogins.LOGIN,
    editions = {
      "org.eclipse.jetty.security=org.eclipse.jetty.ee9.security",
      "org.eclipse.jetty.security=org.eclipse.jetty.ee8.security"
    })
final class JettyLogins {
  static final String LOGIN = "org.eclipse.jetty.security.authentication.LoginAuthenticator";

  private static final String FORM = "org.eclipse.jetty.security.authentication.FormAuthenticator";

  private final Contexts contexts;
  private final AuthRecords records;

  JettyLogins(Contexts contexts, AuthRecords records) {
    this.contexts = contexts;
    this.records = records;
  }

  /** Where no constraint applies, Jetty checks credentials only once somebody asks for the user. */
  @Hook(value = LOGIN + "#login", when = AuthRecords.OPTION)
  @Nullable After login(Object authenticator, @Nullable String name) {
    if (contexts.isAsking() || !(contexts.request() instanceof HttpRequest request)) {
      return null;
    }
    String way = wayOf(authenticator.getClass());
    return (user, thrown) ->
        records.login(
            () ->
                user == null
                    ? Attempt.refused(way, name)
                    : Attempt.accepted(request.user(name, way), name),
            thrown);
  }

  @Hook(optional = LOGIN + "#logout", when = AuthRecords.OPTION)
  void logout(Object authenticator) {
    records.logout(() -> null);
  }

  @Hook(optional = {FORM + "#sendChallenge", FORM + "#sendError"})
  void challenge(Object authenticator) {
    records.stop(null);
  }

  /** Before Jetty 12, a challenge or a refusal shows only in the constant that this returns. */
  @Hook(FORM + "#validateRequest")
  After validate(Object authenticator) {
    return (state, thrown) -> {
      if (state != null
          && state.getClass().isAnonymousClass()
          && Set.of("CHALLENGE", "FAILURE").contains(state.toString())) {
        records.stop(null);
      }
    };
  }

  private static String wayOf(Class<?> authenticator) {
    return switch (authenticator.getSimpleName()) {
      case "FormAuthenticator" -> "form";
      case "BasicAuthenticator" -> "basic";
      case "DigestAuthenticator" -> "digest";
      case "ClientCertAuthenticator", "SslClientCertAuthenticator" -> "client_cert";
      case "LoginAuthenticator" -> "other";
      default -> wayOf(requireNonNull(authenticator.getSuperclass()));
    };
  }
}
