package dev.auditknot.agent.capture;

import static java.util.Objects.requireNonNull;

import dev.auditknot.Delivery;
import dev.auditknot.agent.bridge.Site;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.event.Slot;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.Role;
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
  private final boolean answersLater;
  private final boolean returnsListener;
  private final boolean isProxy;
  private final boolean guardsCode;
  private final boolean opensScope;

  /** Whether its values are read only if the call does not reach the code behind the proxy. */
  private final boolean putsOffReading;

  CallSite(AuditedMethod method, Capture capture) {
    this.method = method;
    this.capture = capture;
    this.recorder = capture.recorder;
    this.contexts = capture.contexts;
    MethodPlan plan = method.plan;
    this.strict = plan.delivery() == Delivery.STRICT;
    this.hasCallback = plan.hasCallback();
    this.answersLater = plan.answersLater();
    this.returnsListener = plan.returnsListener();
    this.isProxy = plan.role().kind() != Role.Kind.CODE;
    this.guardsCode = plan.role().guardsCode();
    this.putsOffReading = guardsCode && !strict && !hasCallback;
    this.opensScope = plan.handling().scope() && !putsOffReading;
    this.mayStandForMore =
        plan.descriptor().endsWith(";") && !plan.descriptor().endsWith(")Ljava/lang/String;");
  }

  /**
   * Begins a call, and gives the token for {@link #exit}. Throws only to refuse a strict call.
   *
   * @param arguments null if the plan reads none; a callback among them is replaced. They are in
   *     the order of {@link Slot#wholeArguments} where that gives one, and are then kept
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

  /**
   * The site of a proxy in front of this method, for a framework whose proxy is not woven. Null if
   * this is a proxy's itself. Its caller gets the result as it is.
   */
  public @Nullable CallSite front() {
    MethodPlan plan = method.plan;
    String descriptor =
        plan.descriptor().substring(0, plan.descriptor().indexOf(')') + 1) + "Ljava/lang/Object;";
    return isProxy && !plan.role().isForwarder()
        ? null
        : capture.site(
            plan.inProxy(Role.Kind.CLASS_PROXY, descriptor, plan.modifiers()), method.loader());
  }

  AuditedMethod method() {
    return method;
  }

  /** Pushes the call; null, with nothing pushed, if it is strict and must be refused. */
  @Nullable Call begin(
      ThreadState thread, @Nullable Object self, @Nullable Object @Nullable [] arguments) {
    Call caller = thread.top();
    Call proxy =
        (caller != null || thread.stage != null) && capture.hasProxies
            ? ProxyCall.behindWhich(thread, method, self)
            : null;
    if (caller != null && proxy == null) {
      if (Delegation.isPartOf(thread, caller, method, self)) {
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
    Call call = thread.next();
    boolean admitted = false;
    try {
      call.method = method;
      if (putsOffReading) {
        call.inputs = new AuditedMethod.Inputs(self, arguments);
      } else {
        call.read(self, arguments, contexts);
      }
      if (proxy != null) {
        requireNonNull(proxy.proxy).attempt(proxy, call);
      }
      noteSurroundings(call, thread);
      admitted = recorder.start(call, thread);
    } finally {
      if (!admitted) {
        call.clear();
      }
    }
    return admitted ? thread.push(call, self) : null;
  }

  private void noteSurroundings(Call call, ThreadState thread) {
    if (isProxy) {
      call.proxy = new ProxyCall(recorder, call.gate);
    }
    // A call that its proxy keeps from the code does no work in any transaction.
    if (thread.level != null && !guardsCode) {
      call.joined = new Joined(thread.transaction());
    }
    if (thread.level == null && thread.stage != null && !guardsCode) {
      Transaction staged = thread.stage.transaction();
      if (staged != null) {
        call.joined().stayIn(staged);
      }
    }
    Answer answer = thread.awaitedAnswer();
    if (answer != null) {
      call.answer = answer;
      call.statusBefore = answer.statusSoFar();
      call.laterBefore = answer.comesLater();
    }
    if (opensScope) {
      call.scope =
          contexts.nest(call.event(Ending.PENDING, call.values(), CallEvent.NO_DURATION).asScope());
    }
  }

  private @Nullable Object leave(
      Call call, @Nullable Object self, @Nullable Object result, @Nullable Throwable thrown) {
    try {
      if (call.proxy != null && !leaveProxy(call, call.proxy, thrown)) {
        return result;
      }
      if (call.owesRecord()) {
        return finish(call, self, result, thrown);
      }
      if (call.watched != null) {
        call.watched.exit(result, thrown);
      }
      return result;
    } finally {
      call.thread.leave(call, thrown, recorder);
    }
  }

  /** Gives whether the record is the proxy's to make. */
  private boolean leaveProxy(Call call, ProxyCall proxy, @Nullable Throwable thrown) {
    if (call.handedOver != null) {
      if (thrown != null) {
        call.handedOver.complete(null, thrown);
      }
      return false;
    }
    if (proxy.close(call, thrown)) {
      call.readUnlessDone(contexts);
      return true;
    }
    if (call.watched != null) {
      call.watched.completion().withdraw();
    }
    return false;
  }

  private @Nullable Object finish(
      Call call, @Nullable Object self, @Nullable Object result, @Nullable Throwable thrown) {
    Answer answer = call.answer;
    if (thrown != null) {
      call.gate = null;
    } else if (answer != null && answersLater && answer.given() != null) {
      // All its work is done, so its transactions count as for any other call.
      call.answered = call.answered == null ? answer.given() : call.answered;
    } else if (answer != null) {
      if (endsWithAnswer(call, answer, result)) {
        answer.whenGiven(capture.results.openElsewhere(call)::end);
        return result;
      }
      int status = answer.statusSoFar();
      call.answered =
          call.answered == null && status != call.statusBefore
              ? answer.endingOf(status)
              : call.answered;
    }
    // A method that returns its own object is chaining calls, even if that object is a future.
    if (mayStandForMore && result != null && result != self) {
      return capture.results.finish(call, result);
    }
    recorder.finish(call, method.isConstructor ? self : result, thrown);
    return result;
  }

  private boolean endsWithAnswer(Call call, Answer answer, @Nullable Object result) {
    return (result == null || returnsListener)
        && !method.isConstructor
        && (answersLater || (!call.laterBefore && answer.comesLater()));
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
