package dev.auditknot.agent.capture;

import dev.auditknot.Delivery;
import dev.auditknot.agent.bridge.Site;
import dev.auditknot.agent.plan.MethodPlan;
import org.jspecify.annotations.Nullable;

/** One audited method, as its advice sees it. */
public final class CallSite implements Site {
  private final AuditedMethod method;
  private final Capture capture;
  private final Recorder recorder;
  private final Contexts contexts;
  private final boolean strict;
  private final boolean hasCallback;
  private final boolean mayStandForMore;

  CallSite(AuditedMethod method, Capture capture) {
    this.method = method;
    this.capture = capture;
    this.recorder = capture.recorder;
    this.contexts = capture.contexts;
    MethodPlan plan = method.plan;
    this.strict = plan.delivery() == Delivery.STRICT;
    this.hasCallback = plan.hasCallback();
    this.mayStandForMore =
        plan.descriptor().endsWith(";") && !plan.descriptor().endsWith(")Ljava/lang/String;");
  }

  /**
   * Begins a call, and gives the token for {@link #exit}. Throws only to refuse a strict call.
   *
   * @param arguments null if the plan reads none; a callback among them is replaced
   */
  @Override
  public @Nullable Object enter(@Nullable Object self, @Nullable Object @Nullable [] arguments) {
    ThreadState thread = recorder.thread();
    if (thread.capturing) {
      return enterFromCapture();
    }
    Call call = null;
    thread.capturing = true;
    try {
      call =
          hasCallback && arguments != null
              ? capture.results.enter(this, thread, self, arguments)
              : begin(thread, self, arguments);
    } catch (Throwable e) {
      recorder.countLoss(e.getClass());
    } finally {
      thread.capturing = false;
    }
    if (call == null && strict) {
      throw method.refusal(Recorder.NOT_WRITTEN);
    }
    return call;
  }

  /** Ends a call, and gives what the caller is to get: see {@link MethodPlan#mayReplaceResult}. */
  @Override
  public @Nullable Object exit(
      @Nullable Object token,
      @Nullable Object self,
      @Nullable Object result,
      @Nullable Throwable thrown) {
    if (!(token instanceof Call call)) {
      return result;
    }
    ThreadState thread = call.thread;
    thread.capturing = true;
    try {
      return thread.unwindTo(call, recorder) ? leave(call, self, result, thrown) : result;
    } catch (Throwable e) {
      recorder.countLoss(e.getClass());
      return result;
    } finally {
      thread.capturing = false;
    }
  }

  AuditedMethod method() {
    return method;
  }

  /** Pushes the call; null, with nothing pushed, if it is strict and must be refused. */
  @Nullable Call begin(
      ThreadState thread, @Nullable Object self, @Nullable Object @Nullable [] arguments) {
    Call caller = thread.top();
    if (caller != null) {
      if (Delegation.isPartOf(caller, method, self)) {
        Call part = thread.pushPart(method, self);
        part.delegated = true;
        return part;
      }
      thread.dropLeftConstructors(method, recorder);
    }
    if (method.isConstructor && !thread.constructs) {
      thread.constructs = true;
      capture.leftConstructors.watch(thread);
    }
    @Nullable Object[] values = method.readBefore(self, arguments);
    Call call = thread.next();
    boolean admitted = false;
    try {
      call.begin(method, values, contexts.current(thread), thread.transaction());
      admitted = recorder.start(call, thread);
    } finally {
      if (!admitted) {
        call.clear();
      }
    }
    return admitted ? thread.push(call, self) : null;
  }

  private @Nullable Object leave(
      Call call, @Nullable Object self, @Nullable Object result, @Nullable Throwable thrown) {
    try {
      if (call.owesRecord()) {
        // A method that returns its own object is chaining calls, even if that object is a future.
        if (mayStandForMore && result != null && result != self) {
          return capture.results.finish(call, result);
        }
        recorder.finish(call, method.isConstructor ? self : result, thrown);
      } else if (call.watched != null) {
        call.watched.exit(result, thrown);
      }
      return result;
    } finally {
      call.thread.leave(call, thrown, recorder);
    }
  }

  /**
   * A getter that capture calls is the agent's doing, and no event. Anything else that it reaches
   * may be one, so the user is told; and a strict method must not run unrecorded at all.
   */
  private @Nullable Object enterFromCapture() {
    MethodPlan plan = method.plan;
    if (strict) {
      capture.warnings.once(
          plan.source()
              + " is strict, so it is refused when a path's getter calls it; change that path");
      throw method.refusal("it is strict and was called to read a value for another audit record");
    }
    if (!plan.parameterNames().isEmpty() || plan.descriptor().endsWith(")V")) {
      capture.warnings.once(
          plan.source()
              + " is not recorded when a path's getter calls it; let the path name a plain getter or a field");
    }
    return null;
  }
}
