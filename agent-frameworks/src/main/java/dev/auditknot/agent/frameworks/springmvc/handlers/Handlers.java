package dev.auditknot.agent.frameworks.springmvc.handlers;

import dev.auditknot.agent.capture.Calls;
import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.capture.OutcomeResult;
import dev.auditknot.agent.capture.Recorder;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.frameworks.http.HttpRequest;
import dev.auditknot.agent.frameworks.http.Statuses;
import dev.auditknot.agent.frameworks.servlet.Servlets;
import dev.auditknot.agent.frameworks.springweb.SpringWeb;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.weave.Interceptions;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.mvc.method.annotation.ServletInvocableHandlerMethod;

/** Sees what becomes of a controller's call: its status, and the work that it leaves to Spring. */
@Integration(
    title = "Spring MVC's controllers",
    anchor = Handlers.DISPATCHER,
    editions = Servlets.JAVAX,
    results = {ModelAndView.class, ServerResponse.class})
final class Handlers implements OutcomeResult {
  static final String DISPATCHER = "org.springframework.web.servlet.DispatcherServlet";

  /** An audited method whose {@code @ResponseStatus} is that of a failure or a refusal. */
  private record Declared(Interceptions.Front front, Ending ending) {}

  private static final ThreadLocal<@Nullable HandlerCall> CURRENT = new ThreadLocal<>();

  private final Map<Method, Optional<Declared>> declared = new ConcurrentHashMap<>();
  private final SpringWeb web;
  private final Contexts contexts;
  private final Recorder recorder;
  private final Calls calls;
  private final Interceptions interceptions;

  Handlers(
      Servlets servlets,
      SpringWeb web,
      Contexts contexts,
      Recorder recorder,
      Calls calls,
      Interceptions interceptions) {
    servlets.requireSameApi(DispatcherServlet.class, HttpServlet.class);
    this.web = web;
    this.contexts = contexts;
    this.recorder = recorder;
    this.calls = calls;
    this.interceptions = interceptions;
  }

  @Override
  public @Nullable Settled settled(Object result) {
    return web.byStatus(result, result instanceof ModelAndView ? "status" : "statusCode()");
  }

  @Hook(DISPATCHER + "#getHandler")
  @Nullable After route(Object servlet) {
    return contexts.request() instanceof HttpRequest request
        ? (result, thrown) -> request.logins().release()
        : null;
  }

  /** An exception handler may answer with any status, and may be too late to set one. */
  @Hook(DISPATCHER + "#processHandlerException")
  void fail(
      Object servlet,
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable Object handler,
      Exception error) {
    if (contexts.request() instanceof HttpRequest known) {
      known.conclude(recorder.endingOf(error));
    }
  }

  @Hook(
      "org.springframework.web.servlet.mvc.method.annotation.ServletInvocableHandlerMethod#invokeAndHandle")
  After handle(HandlerMethod handler, ServletWebRequest request) {
    HandlerCall outer = CURRENT.get();
    HandlerCall call =
        new HandlerCall(
            handler.getMethod().getName(),
            request,
            contexts.request() instanceof HttpRequest known ? known : null);
    CURRENT.set(call);
    return (result, thrown) -> {
      CURRENT.set(outer);
      call.handled(thrown);
    };
  }

  @Hook("org.springframework.web.method.support.InvocableHandlerMethod#doInvoke")
  @Nullable After invoke(HandlerMethod handler, @Nullable Object[] arguments) {
    HandlerCall call = CURRENT.get();
    if (call == null || !(handler instanceof ServletInvocableHandlerMethod)) {
      return null;
    }
    Declared status =
        declared.computeIfAbsent(handler.getMethod(), method -> declaredBy(handler)).orElse(null);
    After front = status == null ? null : status.front.enter(handler.getBean(), arguments);
    if (status != null) {
      calls.decide(handler.getMethod().getName(), status.ending);
    }
    Runnable leave = calls.handleResults(call);
    return (result, thrown) -> {
      try {
        if (front != null) {
          front.run(result, thrown);
        }
      } finally {
        leave.run();
        call.returned(result);
      }
    };
  }

  private Optional<Declared> declaredBy(HandlerMethod handler) {
    ResponseStatus status = handler.getMethodAnnotation(ResponseStatus.class);
    if (status == null) {
      status =
          AnnotatedElementUtils.findMergedAnnotation(handler.getBeanType(), ResponseStatus.class);
    }
    Ending ending = status == null ? Ending.SUCCESS : Statuses.ending(status.code().value());
    Interceptions.Front front =
        ending.isSuccess()
            ? null
            : interceptions.inFrontOf(BridgeMethodResolver.findBridgedMethod(handler.getMethod()));
    return front == null ? Optional.empty() : Optional.of(new Declared(front, ending));
  }
}
