package dev.auditknot.agent.frameworks.springsecurity;

import dev.auditknot.Redaction;
import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Request;
import dev.auditknot.agent.frameworks.auth.AuthRecords;
import dev.auditknot.agent.value.Cut;
import dev.auditknot.agent.value.Snapshots;
import dev.auditknot.agent.value.Values;
import java.security.Principal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.AuthenticatedPrincipal;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.userdetails.UserDetails;

/** Makes an actor of an {@code Authentication}. */
final class Authentications {
  private static final String PASSWORD = "password";
  private static final String ANONYMOUS = "anonymous";
  private static final int MAX_SCOPES = 100;
  private static final int MAX_SCOPES_CHARS = 2048;

  /** By name, since most of these are in jars that an application need not have. */
  private static final Map<String, String> WAYS_BY_CLASS =
      Map.of(
          "AnonymousAuthenticationToken", ANONYMOUS,
          "UsernamePasswordAuthenticationToken", PASSWORD,
          "JwtAuthenticationToken", "jwt",
          "BearerTokenAuthentication", "bearer",
          "BearerTokenAuthenticationToken", "bearer",
          "OAuth2AuthenticationToken", "oauth2",
          "OAuth2LoginAuthenticationToken", "oauth2",
          "Saml2Authentication", "saml",
          "RememberMeAuthenticationToken", "remember_me",
          "PreAuthenticatedAuthenticationToken", "pre_authenticated");

  private static final ClassValue<String> WAYS =
      new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
          String way =
              WAYS_BY_CLASS.get(type.getName().substring(type.getName().lastIndexOf('.') + 1));
          Class<?> parent = type.getSuperclass();
          return way != null ? way : parent == null ? "other" : get(parent);
        }
      };

  private static final ClassValue<Boolean> OVERRIDES_NAME =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            return type.getMethod("getName").getDeclaringClass()
                != AbstractAuthenticationToken.class;
          } catch (NoSuchMethodException | LinkageError e) {
            return false;
          }
        }
      };

  private final Contexts contexts;
  private final Values values;

  Authentications(Contexts contexts, Values values) {
    this.contexts = contexts;
    this.values = values;
  }

  @Nullable Actor actor(@Nullable Authentication authentication) {
    if (authentication == null
        || WAYS.get(authentication.getClass()).equals(ANONYMOUS)
        || !authentication.isAuthenticated()) {
      return null;
    }
    return new Actor("user", id(authentication), way(authentication), scopes(authentication));
  }

  /** Only a claim with a password gives its name. That of any other may be its token. */
  AuthRecords.Attempt attempt(Authentication claim, @Nullable Authentication accepted) {
    Actor proven = actor(accepted);
    if (proven != null) {
      return new AuthRecords.Attempt(proven, proven.id());
    }
    return new AuthRecords.Attempt(
        new Actor(ANONYMOUS, null, way(claim), null),
        WAYS.get(claim.getClass()).equals(PASSWORD) ? id(claim) : null);
  }

  private String way(Authentication authentication) {
    String way = WAYS.get(authentication.getClass());
    Request request = way.equals(PASSWORD) ? contexts.request() : null;
    if (request == null) {
      return way;
    }
    // Filters of an application's own often put a token's user into this class.
    return request.hasScheme("Basic") ? "basic" : request.hasScheme("Bearer") ? "bearer" : "form";
  }

  private @Nullable Object id(Authentication authentication) {
    Object principal = authentication.getPrincipal();
    if (!hasName(authentication, principal)) {
      return values.id(principal, null);
    }
    String name = authentication.getName();
    if (name == null) {
      return null;
    }
    Request request = contexts.request();
    boolean secret =
        (!WAYS.get(authentication.getClass()).equals(PASSWORD)
                && name.equals(authentication.getCredentials()))
            || (request != null && request.isSecret(name));
    return values.id(name, secret ? Redaction.FINGERPRINT : null);
  }

  /** For other principals Spring's {@code getName} is their {@code toString}, password and all. */
  private static boolean hasName(Authentication authentication, @Nullable Object principal) {
    return principal == null
        || principal instanceof String
        || principal instanceof UserDetails
        || principal instanceof Principal
        || principal instanceof AuthenticatedPrincipal
        || OVERRIDES_NAME.get(authentication.getClass());
  }

  private @Nullable Object scopes(Authentication authentication) {
    Collection<? extends GrantedAuthority> authorities = authentication.getAuthorities();
    if (authorities == null) {
      return null;
    }
    List<Object> scopes = new ArrayList<>();
    boolean cut = authorities.size() > MAX_SCOPES;
    for (Iterator<? extends GrantedAuthority> each = authorities.iterator();
        each.hasNext() && scopes.size() < MAX_SCOPES; ) {
      GrantedAuthority authority = each.next();
      Object scope = authority == null ? null : values.id(authority.getAuthority(), null);
      cut |= scope instanceof Cut;
      if (scope instanceof String) {
        scopes.add(scope);
      }
    }
    Object list = cut ? new Cut(scopes.toArray()) : scopes.toArray();
    return scopes.isEmpty() && !cut ? null : Snapshots.shorten(list, MAX_SCOPES_CHARS);
  }
}
