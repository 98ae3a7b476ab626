package dev.auditknot.agent.frameworks.springsecurity;

import dev.auditknot.Redaction;
import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Request;
import dev.auditknot.agent.frameworks.auth.Attempt;
import dev.auditknot.agent.frameworks.auth.AuthRecords;
import dev.auditknot.agent.integration.WeakIdentityMap;
import dev.auditknot.agent.value.Cut;
import dev.auditknot.agent.value.Members;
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

  /**
   * The claim with which {@code oauth2Client()} fetches a token for a user who is logged in
   * already.
   */
  private static final String CLIENT_CALLBACK =
      "org.springframework.security.oauth2.client.authentication.OAuth2AuthorizationCodeAuthenticationToken";

  private static final String SWITCH =
      "org.springframework.security.web.authentication.switchuser.SwitchUserGrantedAuthority";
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
  private final Members members;
  private final Tokens tokens;

  /**
   * The authentications whose name is a credential. One may go on to another thread or a later
   * request, where its header is not to be seen. Two threads may both put one; none is removed.
   */
  private final WeakIdentityMap<Boolean> keys = new WeakIdentityMap<>();

  Authentications(Contexts contexts, Values values, Members members) {
    this.members = members;
    this.tokens = new Tokens(members, values);
    this.contexts = contexts;
    this.values = values;
  }

  @Nullable Actor actor(@Nullable Authentication authentication) {
    if (authentication == null
        || WAYS.get(authentication.getClass()).equals(ANONYMOUS)
        || !authentication.isAuthenticated()) {
      return null;
    }
    try {
      Actor actor = tokens.amend(named(authentication), authentication);
      Actor switcher = switcher(authentication);
      return switcher == null ? actor : actor.impersonatedBy(switcher);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this version keeps it elsewhere", e);
    }
  }

  /** A name that is one of the request's credentials is from now on known as that on any thread. */
  void noteIfKey(Authentication authentication, String name) {
    Request request = contexts.request();
    if (request != null && request.isSecret(name)) {
      keys.put(authentication, true);
    }
  }

  private boolean isKey(Authentication authentication, String name) {
    noteIfKey(authentication, name);
    return keys.get(authentication) != null
        || (!WAYS.get(authentication.getClass()).equals(PASSWORD)
            && name.equals(authentication.getCredentials()));
  }

  /** Null where the principal has none. It may be a credential. */
  static @Nullable String nameOf(Authentication authentication) {
    return hasName(authentication, authentication.getPrincipal()) ? authentication.getName() : null;
  }

  /**
   * Only a claim with a password gives its name, since that of any other may be its token. Null if
   * it is no login.
   */
  @Nullable Attempt attempt(Authentication claim, @Nullable Authentication accepted) {
    if (claim.getClass().getName().equals(CLIENT_CALLBACK)) {
      return null;
    }
    Actor proven = actor(accepted);
    if (proven != null && accepted != null) {
      return Attempt.accepted(proven, nameOf(accepted));
    }
    return Attempt.refused(
        way(claim), WAYS.get(claim.getClass()).equals(PASSWORD) ? nameOf(claim) : null);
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

  private Actor named(Authentication authentication) {
    Object principal = authentication.getPrincipal();
    Object name = hasName(authentication, principal) ? authentication.getName() : principal;
    boolean isKey = name instanceof String text && isKey(authentication, text);
    return new Actor(
        isKey ? AuthRecords.API_KEY : Actor.USER,
        isKey ? values.id(name, Redaction.FINGERPRINT) : values.actorId(name),
        way(authentication),
        scopes(authentication));
  }

  /** Who has switched to this user, as {@code SwitchUserFilter} notes it among the authorities. */
  private @Nullable Actor switcher(Authentication authentication)
      throws ReflectiveOperationException {
    Collection<? extends GrantedAuthority> authorities = authentication.getAuthorities();
    for (GrantedAuthority authority :
        authorities == null ? List.<GrantedAuthority>of() : authorities) {
      if (authority != null && authority.getClass().getName().equals(SWITCH)) {
        Actor source = actor((Authentication) members.read(authority, "source"));
        return source == null || source.impersonator() == null ? source : source.impersonator();
      }
    }
    return null;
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
