package dev.auditknot.agent.frameworks.springsecurity;

import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.value.Members;
import dev.auditknot.agent.value.Supertypes;
import dev.auditknot.agent.value.Values;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;

/**
 * Reads the claims of an OAuth 2 token. Its classes are in jars that an application need not have.
 */
final class Tokens {
  private static final String SERVICE = "service";
  private static final String OAUTH2 = "org.springframework.security.oauth2.core.";

  /** The property that holds a class's claims; empty if it is no token. */
  private static final ClassValue<String> CLAIMS =
      new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
          if (Supertypes.named(type, OAUTH2 + "OAuth2AuthenticatedPrincipal") != null) {
            return "attributes";
          }
          return Supertypes.named(type, OAUTH2 + "ClaimAccessor") == null ? "" : "claims";
        }
      };

  private final Members members;
  private final Values values;

  Tokens(Members members, Values values) {
    this.members = members;
    this.values = values;
  }

  /**
   * The actor as the token's claims have it: a client on its own, or somebody acting for its user.
   */
  Actor amend(Actor actor, Authentication authentication) throws ReflectiveOperationException {
    Map<?, ?> claims = claimsIn(authentication.getPrincipal());
    claims = claims == null ? claimsIn(authentication.getCredentials()) : claims;
    if (claims == null) {
      return actor;
    }
    Object client = clientIn(claims);
    // Some providers name the user in another claim, which the application then reads.
    boolean nameless = actor.id() == null || "".equals(authentication.getName());
    boolean isClient =
        client != null
            && (nameless
                || client.equals(claims.get("sub"))
                || client.equals(authentication.getName()));
    Actor subject =
        isClient ? new Actor(SERVICE, values.actorId(client), actor.auth(), actor.scopes()) : actor;
    return claims.get("act") instanceof Map<?, ?> act
        ? subject.impersonatedBy(acting(act))
        : subject;
  }

  /** RFC 8693: the outermost {@code act} is who acts now, and those inside it acted earlier. */
  private Actor acting(Map<?, ?> act) {
    Object client = clientIn(act);
    Object subject = act.get("sub");
    boolean isClient = client != null && (subject == null || subject.equals(client));
    return new Actor(
        isClient ? SERVICE : Actor.USER, values.actorId(isClient ? client : subject), null, null);
  }

  private static @Nullable Object clientIn(Map<?, ?> claims) {
    Object client = claims.get("client_id");
    return client == null ? claims.get("azp") : client;
  }

  private @Nullable Map<?, ?> claimsIn(@Nullable Object holder)
      throws ReflectiveOperationException {
    String property = holder == null ? "" : CLAIMS.get(holder.getClass());
    return holder == null || property.isEmpty() ? null : (Map<?, ?>) members.read(holder, property);
  }
}
