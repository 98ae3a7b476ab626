package dev.auditknot.agent.frameworks.springmvc.handlers;

import dev.auditknot.agent.capture.Completion;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.frameworks.http.HttpRequest;
import dev.auditknot.agent.frameworks.http.Statuses;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.CallableProcessingInterceptor;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.DeferredResultProcessingInterceptor;
import org.springframework.web.context.request.async.WebAsyncManager;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter;

/** Ends an audited call when the work ends that Spring does for its result. It changes nothing. */
final class LaterWork
    implements CallableProcessingInterceptor, DeferredResultProcessingInterceptor {
  final Object result;

  private final Completion completion;
  private final @Nullable HttpRequest request;
  private boolean started;

  /** Belongs to the thread that runs the task. */
  private @Nullable Runnable leave;

  LaterWork(Object result, Completion completion, @Nullable HttpRequest request) {
    this.result = result;
    this.completion = completion;
    this.request = request;
  }

  /** Whether the application, and not Spring, does the work and then tells this object. */
  static boolean isFedElsewhere(@Nullable Object body) {
    return body instanceof DeferredResult || body instanceof ResponseBodyEmitter;
  }

  void follow(WebAsyncManager manager) {
    manager.registerCallableInterceptor(this, this);
    manager.registerDeferredResultInterceptor(this, this);
  }

  void lose() {
    if (isFedElsewhere(HandlerCall.bodyOf(result))) {
      completion.end(Ending.PENDING);
    } else {
      completion.complete(result, null);
    }
  }

  void handled(@Nullable Throwable thrown) {
    if (thrown != null || !started) {
      completion.complete(result, thrown);
    }
  }

  @Override
  public <T> void beforeConcurrentHandling(NativeWebRequest web, Callable<T> task) {
    started = true;
  }

  @Override
  public <T> void beforeConcurrentHandling(NativeWebRequest web, DeferredResult<T> deferred) {
    started = true;
  }

  @Override
  public <T> void preProcess(NativeWebRequest web, Callable<T> task) {
    leave = completion.resume();
  }

  @Override
  public <T> void postProcess(NativeWebRequest web, Callable<T> task, @Nullable Object value) {
    if (leave != null) {
      leave.run();
      leave = null;
    }
    end(value);
  }

  @Override
  public <T> void postProcess(
      NativeWebRequest web, DeferredResult<T> deferred, @Nullable Object value) {
    end(value);
  }

  @Override
  public <T> Object handleTimeout(NativeWebRequest web, Callable<T> task) {
    timeOut();
    return RESULT_NONE;
  }

  @Override
  public <T> boolean handleTimeout(NativeWebRequest web, DeferredResult<T> deferred) {
    timeOut();
    return true;
  }

  @Override
  public <T> Object handleError(NativeWebRequest web, Callable<T> task, Throwable error) {
    breakOff(error);
    return RESULT_NONE;
  }

  @Override
  public <T> boolean handleError(
      NativeWebRequest web, DeferredResult<T> deferred, Throwable error) {
    breakOff(error);
    return true;
  }

  @Override
  public <T> void afterCompletion(NativeWebRequest web, Callable<T> task) {
    completion.cancel();
  }

  @Override
  public <T> void afterCompletion(NativeWebRequest web, DeferredResult<T> deferred) {
    completion.cancel();
  }

  private void end(@Nullable Object value) {
    Ending byStatus = Statuses.ending(request == null ? 0 : request.statusSoFar());
    boolean givesValue =
        result instanceof Callable
            || result instanceof WebAsyncTask
            || result instanceof DeferredResult;
    if (value instanceof Throwable thrown) {
      completion.complete(null, thrown);
    } else if (byStatus.isSuccess()) {
      completion.complete(givesValue ? value : result, null);
    } else {
      completion.end(byStatus);
    }
  }

  private void timeOut() {
    completion.end(Statuses.ending(408));
  }

  /** The container tells of an error; one of the connection means that the client has gone. */
  private void breakOff(Throwable error) {
    if (!(error instanceof IOException)) {
      completion.complete(null, error);
      return;
    }
    completion.cancel();
    if (request != null) {
      request.conclude(Ending.CANCELLED);
    }
  }
}
