package dev.auditknot.agent.frameworks.quarkus;

import dev.auditknot.agent.capture.Stage;
import dev.auditknot.agent.capture.Stages;
import dev.auditknot.agent.capture.Waits;
import dev.auditknot.agent.frameworks.auth.AuthRecords;
import dev.auditknot.agent.frameworks.http.HttpRequests;
import dev.auditknot.agent.frameworks.mutiny.Mutiny;
import dev.auditknot.agent.frameworks.mutiny.MutinyPipelines;
import dev.auditknot.agent.frameworks.vertx.Responses;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.impl.HttpServerRequestInternal;
import io.vertx.core.impl.ContextInternal;
import io.vertx.ext.web.RoutingContext;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Puts each request into its Vert.x context, outside all filters. Quarkus takes that context to its
 * workers, timers and virtual threads.
 */
@Integration(title = "Quarkus", anchor = Quarkus.RECORDER)
public final class Quarkus {
  static final String RECORDER = "io.quarkus.vertx.http.runtime.VertxHttpRecorder";

  private static final Object KEY = QuarkusExchange.class;

  @SuppressWarnings("UnnecessaryLambda") // The core holds it weakly.
  private final Supplier<@Nullable Stage> finder =
      () -> {
        QuarkusExchange exchange = exchangeIn(Vertx.currentContext());
        return exchange == null || exchange.stage.isShared() ? null : exchange.stage;
      };

  private final boolean hasFacade = Stages.hasFacade(Vertx.class);

  private final MutinyPipelines pipelines;
  private final Responses responses;
  private final HttpRequests requests;
  private final AuthRecords records;
  private final Stages stages;
  private final Waits waits;

  Quarkus(
      Mutiny mutiny,
      Responses responses,
      HttpRequests requests,
      AuthRecords records,
      Stages stages,
      Waits waits) {
    this.pipelines = mutiny.pipelines();
    this.responses = responses;
    this.requests = requests;
    this.records = records;
    this.stages = stages;
    this.waits = waits;
    stages.surroundBy(finder);
  }

  /** Null where the request is not being followed. */
  public @Nullable QuarkusExchange exchangeOf(RoutingContext routing) {
    QuarkusExchange exchange =
        routing.request() instanceof HttpServerRequestInternal request
            ? exchangeIn(request.context())
            : null;
    if (exchange != null) {
      exchange.routeBy(routing);
    }
    return exchange;
  }

  /** The open request that this thread is working for. */
  public @Nullable QuarkusExchange current() {
    Stage stage = stages.current();
    return stage != null && stage.request() instanceof QuarkusExchange exchange ? exchange : null;
  }

  /** Makes records for which no event loop waits. A fault never reaches the application. */
  public void record(Runnable recording) {
    try {
      pipelines.record(recording);
    } catch (RuntimeException | LinkageError e) {
      requests.report(e);
    }
  }

  /** The same, in the name of a request. */
  public void record(QuarkusExchange exchange, Runnable recording) {
    stages.run(exchange.stage, () -> record(recording));
  }

  /** Starts the integration before the server does, so that no event loop reads its classes. */
  @Hook(RECORDER + "#<init>")
  void prepare(@Nullable Object unmade) throws ReflectiveOperationException {
    if (follows()) {
      waits.prepare();
    }
  }

  /** Each request is wrapped in this first, in a context of its own. */
  @Hook("io.quarkus.vertx.http.runtime.ResumingRequestWrapper#<init>")
  void arrive(@Nullable Object unmade, HttpServerRequest request)
      throws ReflectiveOperationException {
    if (follows()
        && request instanceof HttpServerRequestInternal internal
        && internal.context() instanceof ContextInternal context
        && context.isDuplicate()
        && !context.localContextData().containsKey(KEY)) {
      QuarkusExchange exchange = new QuarkusExchange(requests, request, this);
      context.localContextData().put(KEY, exchange);
      responses.listen(request.response(), exchange);
    }
  }

  /** Quarkus has no event for a logout; it only clears the session's cookie. */
  void logOut(QuarkusExchange exchange) {
    records.logout(exchange::principal);
  }

  private boolean follows() throws ReflectiveOperationException {
    boolean follows = hasFacade || stages.anyAudited() || requests.makeRecords();
    if (follows) {
      pipelines.follow();
    }
    return follows;
  }

  private static @Nullable QuarkusExchange exchangeIn(@Nullable Context given) {
    return given instanceof ContextInternal context
            && context.isDuplicate()
            && context.localContextData().get(KEY) instanceof QuarkusExchange exchange
        ? exchange
        : null;
  }
}
