package dev.auditknot.agent.capture;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.plan.Role;
import org.jspecify.annotations.Nullable;

/** What a framework that stands between the caller and an audited method can tell of the call. */
public final class Calls {
  private final Recorder recorder;
  private final Results results;

  Calls(Recorder recorder, Results results) {
    this.recorder = recorder;
    this.results = results;
  }

  /** Offers the handler each result that is returned on this thread, until the result is run. */
  public Runnable handleResults(ResultHandler handler) {
    ThreadState thread = recorder.thread();
    ResultHandler outer = thread.handler;
    thread.handler = handler;
    return () -> thread.handler = outer;
  }

  /** The proxy of this method has decided its call, and will not say so by an exception. */
  public void decide(String methodName, Ending ending) {
    Call call = inProxyOf(methodName);
    if (call != null) {
      requireNonNull(call.proxy).decide(ending);
    }
  }

  /**
   * The proxy of this method goes on with its call on another thread, which must {@linkplain
   * Completion#resume resume} and end it. Null if the method is not audited.
   */
  public @Nullable Completion handOver(String methodName) {
    Call call = inProxyOf(methodName);
    if (call == null || call.delegated) {
      return null;
    }
    ThreadState thread = call.thread;
    boolean wasCapturing = thread.capturing;
    thread.capturing = true;
    try {
      call.handedOver = results.open(call);
      return call.handedOver;
    } finally {
      thread.capturing = wasCapturing;
    }
  }

  /**
   * The same for the innermost call, if that is a proxy's which runs its method on another thread.
   */
  public @Nullable Completion handOverAsync() {
    Call top = recorder.thread().top();
    return top == null
            || top.handedOver != null
            || top.method().plan.role().kind() != Role.Kind.ASYNC_PROXY
        ? null
        : handOver(top.method().plan.methodName());
  }

  private @Nullable Call inProxyOf(String methodName) {
    ThreadState thread = recorder.thread();
    for (int i = thread.depth() - 1; i >= 0; i--) {
      Call call = thread.at(i);
      if (call.method().plan.methodName().equals(methodName)) {
        return call.proxy == null ? null : call;
      }
    }
    return null;
  }
}
