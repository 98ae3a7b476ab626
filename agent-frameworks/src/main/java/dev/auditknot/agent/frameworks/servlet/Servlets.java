package dev.auditknot.agent.frameworks.servlet;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.capture.Recorder;
import dev.auditknot.agent.frameworks.http.HttpRequests;
import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.value.Supertypes;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Objects;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Servlets and filters. Where the container has no integration, the outermost stands in. */
@Integration(
    title = "the Servlet API",
    anchor = "jakarta.servlet.http.HttpServlet",
    editions = Servlets.JAVAX)
public final class Servlets {
  /** The edition of an integration for the API's older package. */
  public static final String JAVAX = "jakarta=javax";

  private static final ClassValue<Boolean> FINDS_ROUTES =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> servlet) {
          return Supertypes.of(servlet).stream()
              .anyMatch(type -> FrameworkIndex.has(FrameworkIndex.Kind.ROUTER, type.getName()));
        }
      };

  private final HttpRequests requests;
  private final Contexts contexts;
  private final Recorder recorder;

  Servlets(HttpRequests requests, Contexts contexts, Recorder recorder) {
    this.recorder = recorder;
    this.requests = requests;
    this.contexts = contexts;
  }

  /**
   * For the constructor of an integration whose framework has the same names in both editions. The
   * other edition's API may be on the class path too.
   */
  public void requireSameApi(Class<?> framework, Class<?> api) {
    if (!api.isAssignableFrom(framework)) {
      throw new IllegalStateException(framework.getName() + " is no " + api.getName());
    }
  }

  /**
   * The request's exchange, which begins now unless it has.
   *
   * @param status gives the response's so far
   * @param peer gives the address of the socket's other end
   */
  public Exchange exchange(
      HttpServletRequest request,
      IntSupplier status,
      Supplier<@Nullable String> peer,
      long startNanos) {
    Exchange known = Exchange.of(request);
    return known == null ? new Exchange(requests, request, status, peer.get(), startNanos) : known;
  }

  /** For a hook around a filter or a servlet. Null where something further out has the request. */
  public @Nullable After dispatch(ServletRequest given, ServletResponse answer) {
    if (contexts.isServing()
        || !(given instanceof HttpServletRequest request)
        || !(answer instanceof HttpServletResponse response)) {
      return null;
    }
    Exchange exchange =
        exchange(request, response::getStatus, request::getRemoteAddr, System.nanoTime());
    Runnable leave = contexts.enter(exchange);
    return (result, thrown) -> {
      try {
        if (thrown != null) {
          exchange.end(500);
        } else if (!endsLater(request, exchange)) {
          exchange.end();
        }
      } finally {
        leave.run();
      }
    };
  }

  /** Here all that filters say of the request is in force. */
  @Hook("jakarta.servlet.http.HttpServlet#service")
  @Nullable After service(HttpServlet servlet, ServletRequest given, ServletResponse response) {
    After dispatch = dispatch(given, response);
    if (!(contexts.request() instanceof Exchange exchange)
        || !(given instanceof HttpServletRequest request)) {
      return dispatch;
    }
    HttpServletRequest outer = exchange.wrapped;
    try {
      exchange.wrapped = request;
      if (exchange.route.enterServlet(request)) {
        exchange.treatAs(Objects.requireNonNullElse(request.getMethod(), ""));
        exchange.response = response instanceof HttpServletResponse http ? http : null;
      }
      exchange.noteActor();
      if (!FINDS_ROUTES.get(servlet.getClass())) {
        exchange.logins().release();
      }
    } catch (RuntimeException | LinkageError e) {
      // Thrown on, it would skip the clean-up below.
      requests.report(e);
    }
    return (result, thrown) -> {
      try {
        exchange.route.leaveServlet(request);
        exchange.noteActor(thrown != null);
        exchange.logins().release();
        if (thrown != null) {
          // The status may have been sent by now.
          exchange.conclude(
              recorder.endingOf(
                  thrown instanceof ServletException && thrown.getCause() != null
                      ? thrown.getCause()
                      : thrown));
        }
      } finally {
        exchange.wrapped = outer;
        if (dispatch != null) {
          dispatch.run(result, thrown);
        }
      }
    };
  }

  /** Whether the request goes on after this dispatch; its end is then listened for. */
  private boolean endsLater(HttpServletRequest request, Exchange exchange) {
    if (!request.isAsyncStarted()) {
      return false;
    }
    try {
      exchange.noteActor(true);
      request.getAsyncContext().addListener(new EndListener(exchange, requests));
      return true;
    } catch (RuntimeException e) {
      // A container may withhold the context as soon as another thread has completed the request.
      if (request.isAsyncStarted()) {
        throw e;
      }
      return false;
    }
  }

  private static final class EndListener implements AsyncListener {
    private final Exchange exchange;
    private final HttpRequests requests;

    EndListener(Exchange exchange, HttpRequests requests) {
      this.exchange = exchange;
      this.requests = requests;
    }

    @Override
    public void onComplete(AsyncEvent event) {
      try {
        exchange.end();
      } catch (RuntimeException | LinkageError e) {
        requests.report(e);
      }
    }

    @Override
    public void onTimeout(AsyncEvent event) {}

    @Override
    public void onError(AsyncEvent event) {}

    @Override
    public void onStartAsync(AsyncEvent event) {}
  }
}
