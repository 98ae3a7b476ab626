package dev.auditknot.agent.context.servlet;

import dev.auditknot.agent.capture.call.CallStack;
import dev.auditknot.agent.capture.call.Recorder;
import dev.auditknot.agent.capture.call.Scopes;
import dev.auditknot.agent.capture.encode.Actor;
import dev.auditknot.agent.capture.encode.Context;
import dev.auditknot.agent.capture.value.Values;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.context.hook.Hook;
import dev.auditknot.agent.context.hook.Mishaps;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Knows which request each thread is serving, and sees to the request's record. */
public final class Requests {
  public static final String SOURCE = "the Servlet container";

  private static final ThreadLocal<@Nullable Exchange> CURRENT = new ThreadLocal<>();

  private final Recorder recorder;
  private final Headers headers;
  private final RequestRecords records;
  private final Mishaps mishaps;

  public Requests(Options options, Recorder recorder, Values values, Mishaps mishaps) {
    this.recorder = recorder;
    this.headers = new Headers(options, values, mishaps.warnings());
    this.records = new RequestRecords(options, recorder, mishaps.warnings());
    this.mishaps = mishaps;
  }

  /** The request that the container is running on this thread. */
  public static @Nullable Exchange current() {
    Exchange exchange = CURRENT.get();
    return exchange == null || exchange.request == null ? null : exchange;
  }

  public static boolean isErrorDispatch(@Nullable Object request) {
    return Servlets.isErrorDispatch(request);
  }

  /** Before a security filter clears its context. */
  public Hook beforeUserIsForgotten() {
    return (strategy, arguments) -> {
      witness(false);
      return null;
    };
  }

  void report(Throwable fault) {
    mishaps.report(SOURCE, fault);
  }

  /** Notes who is acting, if the current request may get a record. */
  void witness(boolean outcomeIsOpen) {
    Exchange exchange = current();
    if (exchange == null || !records.areOn() || exchange.witnessed.actor() != null) {
      return;
    }
    boolean open = outcomeIsOpen || Servlets.IS_ASYNC_STARTED.isTrue(exchange.request);
    CallStack stack = recorder.stack();
    if (!stack.capturing
        && records.select(exchange, open ? 403 : Servlets.status(exchange.response))) {
      Context now = recorder.context(stack);
      exchange.witnessed = now.carried() ? exchange.witnessed : exchange.witnessed.within(now);
    }
  }

  /**
   * The request's exchange, which begins now unless it has.
   *
   * @param peer gives the address of the socket's other end
   */
  Exchange exchange(
      Object request, @Nullable Object response, Supplier<@Nullable String> peer, long startNanos) {
    Exchange known = Exchange.of(request);
    return known == null ? new Exchange(request, response, peer.get(), startNanos, headers) : known;
  }

  /**
   * Makes this thread serve the request, until the result is run. That also closes any scope that
   * the application has left open, so that none passes to the thread's next request.
   */
  Runnable enter(Exchange exchange) {
    Scopes scopes = recorder.stack().scopes();
    Runnable scope = scopes.open(scopes.context().carried() ? Context.EMPTY : scopes.context());
    Exchange outer = CURRENT.get();
    CURRENT.set(exchange);
    return () -> {
      CURRENT.set(outer);
      scope.run();
    };
  }

  /** Whether some dispatch on this thread has begun and not ended. */
  static boolean isServing() {
    return CURRENT.get() != null;
  }

  /** The request has been answered. Only the first call counts. */
  void end(Exchange exchange, int status) {
    if (exchange.request == null) {
      return;
    }
    try {
      if (records.select(exchange, status)) {
        // Else it was asked while it could answer: Jetty has by now reset an asynchronous request.
        if (exchange.witnessed.request() == null) {
          witnessAtEnd(exchange);
        }
        records.write(exchange, status);
      }
    } finally {
      exchange.request = null;
      exchange.response = null;
    }
  }

  private void witnessAtEnd(Exchange exchange) {
    try {
      if (CURRENT.get() == exchange) {
        witness(true);
      } else {
        Actor principal = exchange.principal();
        exchange.witnessed =
            principal == null ? exchange.witnessed : exchange.witnessed.withActor(principal);
      }
    } catch (RuntimeException | LinkageError e) {
      report(e);
    }
  }
}
