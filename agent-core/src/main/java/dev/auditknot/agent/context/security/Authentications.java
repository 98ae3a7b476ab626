package dev.auditknot.agent.context.security;

import static java.util.Objects.requireNonNull;

import dev.auditknot.Redaction;
import dev.auditknot.agent.capture.encode.Actor;
import dev.auditknot.agent.capture.path.Supertypes;
import dev.auditknot.agent.capture.value.Cut;
import dev.auditknot.agent.capture.value.Snapshots;
import dev.auditknot.agent.capture.value.Values;
import dev.auditknot.agent.context.hook.Accessor;
import dev.auditknot.agent.context.servlet.Exchange;
import dev.auditknot.agent.context.servlet.Requests;
import java.security.Principal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes an actor of Spring Security's {@code Authentication}. */
public record Authentications(Values values) {
  private static final String PASSWORD = "password";
  private static final String ANONYMOUS = "anonymous";
  private static final int MAX_SCOPES = 100;
  private static final int MAX_SCOPES_CHARS = 2048;

  private static final Accessor IS_AUTHENTICATED = new Accessor("isAuthenticated");
  private static final Accessor NAME = new Accessor("getName");

  private static final Accessor PRINCIPAL = new Accessor("getPrincipal");
  private static final Accessor CREDENTIALS = new Accessor("getCredentials");
  private static final Accessor AUTHORITIES = new Accessor("getAuthorities");
  private static final Accessor AUTHORITY = new Accessor("getAuthority");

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

  private static final ClassValue<Boolean> NAMED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          String core = "org.springframework.security.core.";
          return Supertypes.named(type, core + "userdetails.UserDetails") != null
              || Supertypes.named(type, core + "AuthenticatedPrincipal") != null;
        }
      };

  /** Null for an anonymous user, and for a claim that has not been checked. */
  public @Nullable Actor actor(@Nullable Object authentication) {
    if (!(authentication instanceof Principal)
        || WAYS.get(authentication.getClass()).equals(ANONYMOUS)
        || !IS_AUTHENTICATED.isTrue(authentication)) {
      return null;
    }
    return new Actor("user", id(authentication), way(authentication), scopes(authentication));
  }

  /** The name that a login with a password claims. That of any other claim may be its token. */
  @Nullable Object claimedName(Object claim) {
    return WAYS.get(claim.getClass()).equals(PASSWORD) ? id(claim) : null;
  }

  String way(Object authentication) {
    String way = WAYS.get(authentication.getClass());
    Exchange exchange = way.equals(PASSWORD) ? Requests.current() : null;
    if (exchange == null) {
      return way;
    }
    // Filters of an application's own often put a token's user into this class.
    return exchange.hasScheme("Basic ")
        ? "basic"
        : exchange.hasScheme("Bearer ") ? "bearer" : "form";
  }

  private @Nullable Object id(Object authentication) {
    Object principal = PRINCIPAL.on(authentication);
    if (!hasName(authentication, principal)) {
      return values.id(principal, null);
    }
    String name = NAME.text(authentication);
    if (name != null
        && !WAYS.get(authentication.getClass()).equals(PASSWORD)
        && name.equals(CREDENTIALS.on(authentication))) {
      return values.id(name, Redaction.FINGERPRINT);
    }
    Exchange exchange = Requests.current();
    return exchange == null ? values.id(name, null) : exchange.userId(name);
  }

  /** For other principals Spring's {@code getName} is their {@code toString}, password and all. */
  private static boolean hasName(Object authentication, @Nullable Object principal) {
    return principal instanceof String
        || principal instanceof Principal
        || principal == null
        || !requireNonNull(NAME.in(authentication.getClass()))
            .getDeclaringClass()
            .getName()
            .endsWith(".AbstractAuthenticationToken")
        || NAMED.get(principal.getClass());
  }

  private @Nullable Object scopes(Object authentication) {
    List<Object> scopes = new ArrayList<>();
    boolean cut = false;
    if (AUTHORITIES.on(authentication) instanceof Collection<?> authorities) {
      cut = authorities.size() > MAX_SCOPES;
      for (Iterator<?> each = authorities.iterator();
          each.hasNext() && scopes.size() < MAX_SCOPES; ) {
        Object scope = values.id(AUTHORITY.text(each.next()), null);
        cut |= scope instanceof Cut;
        if (scope instanceof String) {
          scopes.add(scope);
        }
      }
    }
    Object list = cut ? new Cut(scopes.toArray()) : scopes.toArray();
    return scopes.isEmpty() && !cut ? null : Snapshots.shorten(list, MAX_SCOPES_CHARS);
  }
}
