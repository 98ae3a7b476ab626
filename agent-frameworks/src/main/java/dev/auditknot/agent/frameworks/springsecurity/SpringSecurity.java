package dev.auditknot.agent.frameworks.springsecurity;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.ActorSource;
import dev.auditknot.agent.context.Request;
import dev.auditknot.agent.frameworks.auth.Attempt;
import dev.auditknot.agent.frameworks.auth.AuthRecords;
import dev.auditknot.agent.frameworks.auth.PrincipalReader;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.value.Members;
import dev.auditknot.agent.value.Values;
import java.lang.reflect.Field;
import java.security.Principal;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/** Logins and denials are taken where they happen, because an application need not publish them. */
@Integration(
    title = "Spring Security",
    anchor = "org.springframework.security.core.context.SecurityContextHolder")
public final class SpringSecurity implements ActorSource, PrincipalReader {
  private static final String CONTEXT = "org.springframework.security.core.context.";

  /** Set inside a provider manager, which may ask its parent. */
  private static final ThreadLocal<@Nullable Boolean> AUTHENTICATING = new ThreadLocal<>();

  /**
   * The thread-local of a built-in strategy. Its {@code getContext} would store an empty context,
   * which keeps the application's loader alive, and which new threads may inherit and share.
   */
  private static final ClassValue<Optional<ThreadLocal<?>>> STORES =
      new ClassValue<>() {
        @Override
        protected Optional<ThreadLocal<?>> computeValue(Class<?> strategy) {
          try {
            Field field = strategy.getDeclaredField("contextHolder");
            return strategy.getName().startsWith(CONTEXT)
                    && field.trySetAccessible()
                    && field.get(null) instanceof ThreadLocal<?> store
                ? Optional.of(store)
                : Optional.empty();
          } catch (ReflectiveOperationException e) {
            return Optional.empty();
          }
        }
      };

  private final Contexts contexts;
  private final AuthRecords records;
  private final Authentications authentications;

  SpringSecurity(Contexts contexts, AuthRecords records, Values values, Members members) {
    this.contexts = contexts;
    this.records = records;
    this.authentications = new Authentications(contexts, values, members);
  }

  /** A deferred context is loaded, which reads a session that exists and never creates one. */
  @Override
  public @Nullable Actor actor() {
    SecurityContextHolderStrategy strategy = SecurityContextHolder.getContextHolderStrategy();
    if (strategy == null) {
      return null;
    }
    Optional<ThreadLocal<?>> store = STORES.get(strategy.getClass());
    Object stored = store.isPresent() ? store.get().get() : strategy.getContext();
    Object loaded = stored instanceof Supplier<?> deferred ? deferred.get() : stored;
    return loaded instanceof SecurityContext context ? actor(context.getAuthentication()) : null;
  }

  /** Null for an anonymous user, and for a claim that has not been checked. */
  public @Nullable Actor actor(@Nullable Authentication authentication) {
    return authentications.actor(authentication);
  }

  @Hook({
    CONTEXT + "ThreadLocalSecurityContextHolderStrategy#clearContext",
    CONTEXT + "InheritableThreadLocalSecurityContextHolderStrategy#clearContext"
  })
  void clear(SecurityContextHolderStrategy strategy) {
    Request request = contexts.request();
    if (request != null) {
      request.noteActor();
    }
  }

  @Hook(
      value = "org.springframework.security.authentication.ProviderManager#authenticate",
      when = AuthRecords.OPTION)
  @Nullable After authenticate(Object manager, @Nullable Authentication claim) {
    if (claim == null || AUTHENTICATING.get() != null) {
      return null;
    }
    AUTHENTICATING.set(true);
    return (result, thrown) -> {
      AUTHENTICATING.remove();
      records.login(() -> authentications.attempt(claim, (Authentication) result), thrown);
    };
  }

  /** A filter has logged this user in, perhaps through a manager that has told of it already. */
  public void accept(Authentication user) {
    records.login(() -> authentications.attempt(user, user), null);
  }

  /** A filter has refused this claim. */
  public void refuse(Authentication claim, Throwable refusal) {
    records.login(() -> authentications.attempt(claim, null), refusal);
  }

  @Override
  public @Nullable Actor actorOf(Principal principal) {
    return actor((Authentication) principal);
  }

  /** Who the user is, as the target of an impersonation. */
  public Attempt attemptOf(Authentication user) {
    return requireNonNull(authentications.attempt(user, user));
  }

  /** Looks at the name while the request's headers are there to compare it with. */
  @Hook(CONTEXT + "SecurityContextImpl#setAuthentication")
  void notice(Object context, @Nullable Authentication user) {
    String name =
        user == null || contexts.request() == null || !user.isAuthenticated()
            ? null
            : Authentications.nameOf(user);
    if (user != null && name != null) {
      authentications.noteIfKey(user, name);
    }
  }
}
