package dev.auditknot.agent.frameworks.springsecurity.reactive;

import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.ActorSource;
import dev.auditknot.agent.frameworks.reactor.Pipelines;
import dev.auditknot.agent.frameworks.reactor.Reactor;
import dev.auditknot.agent.frameworks.springsecurity.SpringSecurity;
import dev.auditknot.agent.integration.Integration;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.context.SecurityContext;
import reactor.core.Fuseable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/** The user in Reactor's context. It is a publisher, on which nothing here ever blocks. */
@Integration(
    title = "Spring Security for Reactor",
    anchor = "org.springframework.security.core.context.ReactiveSecurityContextHolder",
    rank = -1)
public final class ReactiveSecurity implements ActorSource {
  private final Pipelines pipelines;
  private final SpringSecurity security;

  ReactiveSecurity(Reactor reactor, SpringSecurity security) {
    this.pipelines = reactor.pipelines();
    this.security = security;
  }

  /** A user who had to be looked up is known to the request instead. */
  @Override
  public @Nullable Actor actor() {
    if (!(holder() instanceof Fuseable.ScalarCallable<?> constant)) {
      return null;
    }
    try {
      return actorIn(constant.call());
    } catch (Exception e) {
      return null; // it is an error, and holds nobody
    }
  }

  /**
   * The user of the operator that this thread is running. It is empty for nobody, and never fails.
   */
  public Mono<Actor> lookUp() {
    return holder() instanceof Mono<?> holder
        ? holder.mapNotNull(this::actorIn).onErrorComplete()
        : Mono.empty();
  }

  private @Nullable Object holder() {
    Context context = pipelines.context();
    return context == null ? null : context.getOrDefault(SecurityContext.class, null);
  }

  private @Nullable Actor actorIn(@Nullable Object held) {
    return held instanceof SecurityContext context
        ? security.actor(context.getAuthentication())
        : null;
  }
}
