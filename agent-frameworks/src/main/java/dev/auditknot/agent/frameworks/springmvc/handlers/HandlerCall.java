package dev.auditknot.agent.frameworks.springmvc.handlers;

import dev.auditknot.Delivery;
import dev.auditknot.agent.capture.Completion;
import dev.auditknot.agent.capture.ResultHandler;
import dev.auditknot.agent.frameworks.http.HttpRequest;
import dev.auditknot.agent.plan.MethodPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpEntity;
import org.springframework.web.context.request.WebRequest;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/**
 * The audited results of one call of a controller that stand for work. The request's thread owns
 * it.
 */
final class HandlerCall implements ResultHandler {
  private final String methodName;
  private final WebRequest webRequest;
  private final @Nullable HttpRequest request;
  private final List<LaterWork> taken = new ArrayList<>(0);

  HandlerCall(String methodName, WebRequest webRequest, @Nullable HttpRequest request) {
    this.methodName = methodName;
    this.webRequest = webRequest;
    this.request = request;
  }

  /** A file is followed only where the record need not be on disk before the file is sent. */
  @Override
  public boolean takes(Object result, MethodPlan method) {
    Object body = bodyOf(result);
    boolean isController = method.methodName().equals(methodName);
    return LaterWork.isFedElsewhere(body)
        || body instanceof StreamingResponseBody
        || body instanceof WebAsyncTask
        || (isController
            && (result instanceof Callable
                || (body instanceof Resource && method.delivery() == Delivery.ASYNC)));
  }

  @Override
  public void take(Object result, Completion completion) {
    taken.add(new LaterWork(result, completion, request));
  }

  /** What the controller has not returned never reaches Spring. */
  void returned(@Nullable Object result) {
    for (LaterWork work : taken) {
      if (result != null && bodyOf(work.result) == bodyOf(result)) {
        work.follow(WebAsyncUtils.getAsyncManager(webRequest));
      } else {
        work.lose();
      }
    }
  }

  /** Spring has written the result, or has set its work off. */
  void handled(@Nullable Throwable thrown) {
    taken.forEach(work -> work.handled(thrown));
  }

  static @Nullable Object bodyOf(Object result) {
    return result instanceof HttpEntity<?> entity ? entity.getBody() : result;
  }
}
