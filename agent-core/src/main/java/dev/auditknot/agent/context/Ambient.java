package dev.auditknot.agent.context;

import dev.auditknot.agent.capture.call.Surroundings;
import dev.auditknot.agent.capture.encode.Actor;
import dev.auditknot.agent.capture.encode.Context;
import dev.auditknot.agent.capture.encode.Trace;
import dev.auditknot.agent.context.hook.Mishaps;
import dev.auditknot.agent.context.security.Authentications;
import dev.auditknot.agent.context.security.ContextHolder;
import dev.auditknot.agent.context.servlet.Exchange;
import dev.auditknot.agent.context.servlet.Requests;
import dev.auditknot.agent.context.trace.Tracing;
import org.jspecify.annotations.Nullable;

/** Asks the frameworks in their order of precedence. One that fails leaves only its part open. */
final class Ambient implements Surroundings {
  final ContextHolder security = new ContextHolder();
  final Tracing tracing = new Tracing();

  private final Authentications authentications;
  private final Mishaps mishaps;

  Ambient(Authentications authentications, Mishaps mishaps) {
    this.authentications = authentications;
    this.mishaps = mishaps;
  }

  @Override
  public Context complete(Context scope) {
    Exchange exchange = Requests.current();
    if (exchange != null && scope.carried()) {
      // The thread is only lent to the task, and all that it knows is about another request.
      return scope;
    }
    Context context = exchange == null ? scope : withRequest(scope, exchange);
    Actor actor = scope.actor() == null ? actor(exchange) : null;
    Trace trace = trace();
    context = actor == null ? context : context.withActor(actor);
    return trace == null ? context : context.withTrace(trace);
  }

  @Override
  public @Nullable String correlationId() {
    Exchange exchange = Requests.current();
    try {
      return exchange == null ? null : exchange.correlationId();
    } catch (RuntimeException | LinkageError e) {
      mishaps.report(Requests.SOURCE, e);
      return null;
    }
  }

  private Context withRequest(Context scope, Exchange exchange) {
    try {
      return scope.within(exchange.context());
    } catch (RuntimeException | LinkageError e) {
      mishaps.report(Requests.SOURCE, e);
      return scope;
    }
  }

  private @Nullable Actor actor(@Nullable Exchange exchange) {
    try {
      Actor actor = authentications.actor(security.authentication());
      return actor == null && exchange != null ? exchange.principal() : actor;
    } catch (RuntimeException | LinkageError e) {
      mishaps.report("the source of the actor", e);
      return null;
    }
  }

  private @Nullable Trace trace() {
    try {
      return tracing.current();
    } catch (RuntimeException | LinkageError e) {
      mishaps.report("the tracing library", e);
      return null;
    }
  }
}
