package dev.auditknot.agent.capture;

import dev.auditknot.Delivery;
import dev.auditknot.agent.capture.async.Coroutines;
import dev.auditknot.agent.capture.async.LaterResults;
import dev.auditknot.agent.capture.call.AuditedMethod;
import dev.auditknot.agent.capture.call.CallStack;
import dev.auditknot.agent.capture.call.Calls;
import dev.auditknot.agent.capture.call.Frame;
import dev.auditknot.agent.capture.call.Recorder;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.warn.Warnings;
import org.jspecify.annotations.Nullable;

/** One audited method, as its advice sees it. */
public final class CallSite {
  private final AuditedMethod method;
  private final Recorder recorder;
  private final Calls calls;
  private final LaterResults laterResults;
  private final @Nullable Coroutines coroutines;
  private final Warnings warnings;
  private final boolean strict;
  private final boolean isConstructor;
  private final boolean isGetter;
  private final boolean mayEndLater;

  /**
   * @param coroutines null unless the method is a {@code suspend} function
   */
  CallSite(
      AuditedMethod method,
      Recorder recorder,
      Calls calls,
      LaterResults laterResults,
      @Nullable Coroutines coroutines,
      Warnings warnings) {
    this.method = method;
    this.recorder = recorder;
    this.calls = calls;
    this.laterResults = laterResults;
    this.coroutines = coroutines;
    this.warnings = warnings;
    MethodPlan plan = method.plan();
    this.strict = plan.delivery() == Delivery.STRICT;
    this.isConstructor = plan.isConstructor();
    this.isGetter = plan.parameterNames().isEmpty() && !plan.descriptor().endsWith(")V");
    this.mayEndLater =
        plan.descriptor().endsWith(";") && !plan.descriptor().endsWith(")Ljava/lang/String;");
  }

  /**
   * Begins a call, and gives the token for {@link #exit}. Throws only to refuse a strict call.
   *
   * @param arguments null if the plan reads none; of a {@code suspend} function, the last is
   *     replaced
   */
  public @Nullable Object enter(@Nullable Object self, @Nullable Object @Nullable [] arguments) {
    CallStack stack = recorder.stack();
    if (stack.capturing) {
      return enterFromCapture();
    }
    Frame frame = null;
    stack.capturing = true;
    try {
      frame =
          coroutines == null || arguments == null
              ? calls.enter(stack, method, self, arguments)
              : coroutines.enter(stack, method, self, arguments);
    } catch (Throwable e) {
      recorder.countLoss(e.getClass());
    } finally {
      stack.capturing = false;
    }
    if (frame == null && strict) {
      throw method.refusal(Recorder.NOT_WRITTEN);
    }
    return frame;
  }

  /** Ends a call, and gives what the caller is to get: see {@link MethodPlan#mayReplaceResult}. */
  public @Nullable Object exit(
      @Nullable Object token,
      @Nullable Object self,
      @Nullable Object result,
      @Nullable Throwable thrown) {
    if (!(token instanceof Frame frame)) {
      return result;
    }
    CallStack stack = frame.stack();
    stack.capturing = true;
    try {
      return calls.unwindTo(frame) ? leave(frame, self, result, thrown) : result;
    } catch (Throwable e) {
      recorder.countLoss(e.getClass());
      return result;
    } finally {
      stack.capturing = false;
    }
  }

  private @Nullable Object leave(
      Frame frame, @Nullable Object self, @Nullable Object result, @Nullable Throwable thrown) {
    try {
      if (frame.owesRecord()) {
        // A method that returns its own object is chaining calls, even if that object is a future.
        if (mayEndLater && result != null && result != self && laterResults.endsLater(result)) {
          return laterResults.follow(frame.call(), result);
        }
        recorder.finish(frame.call(), isConstructor ? self : result, thrown);
      } else if (coroutines != null) {
        coroutines.exit(frame, result, thrown);
      }
      return result;
    } finally {
      calls.leave(frame, thrown);
    }
  }

  /**
   * A getter that capture calls is the agent's doing, and no event. Anything else that it reaches
   * may be one, so the user is told; and a strict method must not run unrecorded at all.
   */
  private @Nullable Object enterFromCapture() {
    MethodPlan plan = method.plan();
    if (strict) {
      warnings.once(
          plan.source()
              + " is strict, so it is refused when a path's getter calls it; change that path");
      throw method.refusal("it is strict and was called to read a value for another audit record");
    }
    if (!isGetter) {
      warnings.once(
          plan.source()
              + " is not recorded when a path's getter calls it; let the path name a plain getter or a field");
    }
    return null;
  }
}
