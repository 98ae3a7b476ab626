package dev.auditknot.agent.frameworks.webflux;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.capture.Recorder;
import dev.auditknot.agent.capture.Stage;
import dev.auditknot.agent.capture.Stages;
import dev.auditknot.agent.capture.Waits;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.frameworks.http.HttpRequest;
import dev.auditknot.agent.frameworks.http.HttpRequests;
import dev.auditknot.agent.frameworks.http.Paths;
import dev.auditknot.agent.frameworks.jdbc.Jdbc;
import dev.auditknot.agent.frameworks.reactor.Pipelines;
import dev.auditknot.agent.frameworks.reactor.Reactor;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.integration.Replacement;
import dev.auditknot.agent.value.Members;
import java.net.SocketAddress;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.http.server.reactive.AbstractServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.util.pattern.PathPattern;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SignalType;
import reactor.util.context.ContextView;

/** Puts each request into Reactor's context, outside all filters, and finds its route. */
@Integration(title = "Spring WebFlux", anchor = WebFlux.ADAPTER)
public final class WebFlux {
  static final String ADAPTER = "org.springframework.web.server.adapter.HttpWebHandlerAdapter";
  private static final String DISPATCHER = "org.springframework.web.reactive.DispatcherHandler";
  private static final String RESPONSE =
      "org.springframework.http.server.reactive.AbstractServerHttpResponse";
  private static final String NETTY_RESPONSE =
      "org.springframework.http.server.reactive.ReactorServerHttpResponse";
  private static final String PATTERN =
      "org.springframework.web.reactive.HandlerMapping.bestMatchingPattern";
  private static final String NETTY_REQUEST =
      "org.springframework.http.server.reactive.ReactorServerHttpRequest";

  private static final String STAGE = "dev.auditknot.stage";
  private static final Replacement NOTING_LOSS =
      sent -> ((Mono<?>) sent).onErrorResume(WebFlux::lose);
  private static final String SECURITY_HOLDER =
      "/org/springframework/security/core/context/ReactiveSecurityContextHolder.class";

  private final Pipelines pipelines;
  private final HttpRequests requests;
  private final Contexts contexts;

  private final Recorder recorder;
  private final Members members;
  private final Waits waits;
  private final Stages stages;

  /** Whether statements, or the user of a request's own record, are found inside operators. */
  private final boolean readsOperators;

  private volatile @Nullable Supplier<Mono<Void>> userFinder;

  /** Whether requests are followed. Until then the hooks do nothing. */
  private volatile boolean active;

  WebFlux(
      Reactor reactor,
      HttpRequests requests,
      Contexts contexts,
      Recorder recorder,
      Members members,
      Waits waits,
      Stages stages,
      Options options) {
    this.stages = stages;
    readsOperators =
        options.isAnyOn(Jdbc.WHEN)
            || (requests.makeRecords() && PathPattern.class.getResource(SECURITY_HOLDER) != null);
    this.waits = waits;
    this.pipelines = reactor.pipelines();
    this.requests = requests;
    this.contexts = contexts;

    this.recorder = recorder;
    this.members = members;
  }

  /** Null where no open request is being followed. */
  public @Nullable HttpRequest request() {
    return contexts.request() instanceof HttpRequest request ? request : null;
  }

  /** What the supplier gives is waited for before each request goes to its handler. */
  public void findUsersBy(Supplier<Mono<Void>> finder) {
    userFinder = finder;
  }

  /** Starts the integration before the server does, so that no event loop reads its classes. */
  @Hook(ADAPTER + "#<init>")
  void prepare(@Nullable Object unmade) {
    if (follows()) {
      waits.prepare();
    }
  }

  @Hook(ADAPTER + "#handle")
  @Nullable After handle(Object adapter, ServerHttpRequest request, ServerHttpResponse response) {
    if (!follows()) {
      return null;
    }
    // Inside a Servlet container, that has begun the request and will end it.
    HttpRequest served = contexts.isServing() ? request() : null;
    HttpRequest exchange =
        served == null ? new FluxExchange(requests, request, response, peerOf(request)) : served;
    Stage stage = exchange.asStage();
    Object token = stages.enter(stage);
    return new Replacement() {
      @Override
      public void run(@Nullable Object result, @Nullable Throwable thrown) {
        stages.leave(token);
      }

      @Override
      public Object replace(Object result) {
        Mono<?> work = (Mono<?>) result;
        Mono<?> watched = exchange instanceof FluxExchange own ? ending(own, work) : work;
        return pipelines.serve(watched, stage);
      }
    };
  }

  /** The hooks below find the request by this, also where operators are not followed. */
  @Hook(ADAPTER + "#createExchange")
  @Nullable After create(Object adapter) {
    Stage stage = active ? stages.current() : null;
    if (stage == null) {
      return null;
    }
    return (exchange, thrown) -> {
      if (exchange instanceof ServerWebExchange made) {
        made.getAttributes().put(STAGE, stage);
      }
    };
  }

  /** An error that comes after the status has been sent would pass for a success. */
  @Hook(optional = DISPATCHER + "#handle")
  @Nullable After dispatch(Object dispatcher, ServerWebExchange exchange) {
    HttpRequest request = active ? requestOf(exchange.getAttribute(STAGE)) : null;
    if (request == null) {
      return null;
    }
    request.treatAs(exchange.getRequest().getMethod().name());
    Supplier<Mono<Void>> finder = userFinder;
    return (Replacement)
        result -> {
          Mono<?> work = (Mono<?>) result;
          return (finder == null ? work : finder.get().then(work))
              .doOnError(error -> request.conclude(recorder.endingOf(error)));
        };
  }

  @Hook(optional = DISPATCHER + "#handleRequestWith")
  void route(Object dispatcher, ServerWebExchange exchange) {
    Stage stage = active ? exchange.getAttribute(STAGE) : null;
    HttpRequest request = requestOf(stage);
    if (stage == null || request == null) {
      return;
    }
    if (exchange.getAttribute(PATTERN) instanceof PathPattern pattern
        && !pattern.getPatternString().equals("/**")) {
      String template = pattern.getPatternString();
      String context = Paths.masked(exchange.getRequest().getPath().contextPath().value());
      request.findings().routeTo(context.concat(template.isEmpty() ? "/" : template));
    }
    Runnable arrive =
        () -> {
          request.noteActor(true);
          request.logins().release();
        };
    // The operator's own stage, where there is one, also has the user.
    pipelines.record(request() == request ? arrive : () -> stages.run(stage, arrive));
  }

  /** A server drops the body of a client that has left, and may then report that all went well. */
  @Hook({RESPONSE + "#writeWith", RESPONSE + "#writeAndFlushWith"})
  Publisher<?> write(Object response, Publisher<?> body) {
    if (!active || !(body instanceof Flux<?> stream)) {
      return body;
    }
    return Flux.deferContextual(
        context ->
            stream.doFinally(
                signal -> {
                  HttpRequest request = requestIn(context);
                  // An answer with one of these statuses has no body to drop.
                  if (signal == SignalType.CANCEL
                      && request != null
                      && request.statusSoFar() != 204
                      && request.statusSoFar() != 304) {
                    request.conclude(Ending.CANCELLED);
                  }
                }));
  }

  /** Spring swallows the error by which Netty says that the client has left. */
  @Hook(optional = NETTY_RESPONSE + "#writeWithInternal")
  @Nullable After send(Object response, Publisher<?> body) {
    return active && body instanceof Mono ? NOTING_LOSS : null;
  }

  private static <T> Mono<T> lose(Throwable error) {
    return Mono.deferContextual(
        context -> {
          HttpRequest request = requestIn(context);
          if (request != null) {
            request.conclude(Ending.CANCELLED);
          }
          return Mono.error(error);
        });
  }

  private static @Nullable HttpRequest requestIn(ContextView context) {
    return requestOf(context.getOrDefault(Pipelines.servingKey(), null));
  }

  private static @Nullable HttpRequest requestOf(@Nullable Stage stage) {
    return stage != null && stage.request() instanceof HttpRequest request ? request : null;
  }

  /** Following each operator is slow, and a request's own record does not need it. */
  private boolean follows() {
    boolean operators = readsOperators || pipelines.anyAudited();
    if (operators) {
      pipelines.follow();
    }
    if (!active && (operators || requests.makeRecords())) {
      active = true;
    }
    return active;
  }

  private Mono<?> ending(FluxExchange exchange, Mono<?> work) {
    return work.doOnSuccess(nothing -> pipelines.record(exchange::end))
        .doOnError(
            error -> pipelines.record(() -> exchange.breakOff(recorder.endingOf(error), 500)))
        .doOnCancel(
            () ->
                pipelines.record(() -> exchange.breakOff(Ending.CANCELLED, HttpRequest.NO_STATUS)));
  }

  /** The socket's own, also where Reactor Netty believes forwarding headers. */
  private @Nullable String peerOf(ServerHttpRequest request) {
    if (request instanceof AbstractServerHttpRequest given
        && given.getClass().getName().equals(NETTY_REQUEST)) {
      try {
        return HttpRequests.addressOf(
            (SocketAddress) members.read(given.getNativeRequest(), "connectionRemoteAddress()"));
      } catch (ReflectiveOperationException e) {
        requests.report(e);
        return null;
      }
    }
    return HttpRequests.addressOf(request.getRemoteAddress());
  }
}
