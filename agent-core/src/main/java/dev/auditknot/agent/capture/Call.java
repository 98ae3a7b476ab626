package dev.auditknot.agent.capture;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.bridge.Site;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Details;
import dev.auditknot.agent.event.Ending;
import org.jspecify.annotations.Nullable;

/**
 * A call that has begun and has no outcome yet. Whoever holds it is its only user.
 *
 * <p>It is also a place on its thread's stack, and the token that the advice holds. The next call
 * at that depth uses it again, so that a call allocates little more than its event. What must
 * outlive the method takes a {@link #copy}.
 */
final class Call implements Site.Construction {
  final ThreadState thread;
  final int depth;

  // This object lives long. Storing a reference in it can cost a memory fence for the collector;
  // storing null never does. So null stands for "none" and for the empty context.
  @Nullable AuditedMethod method;
  @Nullable Object self;
  private @Nullable Object @Nullable [] values;
  private @Nullable Context context;
  AuditedMethod.@Nullable Inputs inputs;

  long startNanos;
  long timestampMillis;
  long pendingSeq;
  @Nullable Additions additions;
  @Nullable Joined joined;

  /** Set if the method is a proxy's. */
  @Nullable ProxyCall proxy;

  /** Set if the call came through a proxy. */
  @Nullable Gate gate;

  /** Set once a proxy has given the call to another thread. */
  @Nullable Completion handedOver;

  /** The request's, with how it stood as the call began. */
  @Nullable Answer answer;

  int statusBefore;
  boolean laterBefore;

  /** The ending, unless an exception or the result says otherwise; null for a success. */
  @Nullable Ending answered;

  /** Closes the scope that the call has opened for those inside it. */
  @Nullable Runnable scope;

  /** Whether this is the {@code super} or {@code this} call of the one below, and part of it. */
  boolean delegated;

  /** Whether the constructor here has begun its {@code super(..)} or {@code this(..)}. */
  boolean chained;

  /** Whether that has returned. */
  boolean initialised;

  /** Set where the call's last argument, and not its return, tells how it ends. */
  Results.@Nullable Watched watched;

  Call(ThreadState thread, int depth) {
    this.thread = thread;
    this.depth = depth;
  }

  /** Takes what the record needs from before the call. */
  @SuppressWarnings("ReferenceEquality") // Only spares a store.
  void read(@Nullable Object target, @Nullable Object @Nullable [] arguments, Contexts contexts) {
    AuditedMethod called = method();
    @Nullable Object[] read = called.readBefore(target, arguments);
    Context around = contexts.current(thread);
    values = read;
    context = around == Context.EMPTY ? null : around;
    inputs = called.needsInputs(read) ? new AuditedMethod.Inputs(target, arguments) : null;
  }

  /** For a proxy's call that has put off reading, since the code behind it usually does that. */
  void readUnlessDone(Contexts contexts) {
    if (values == null && inputs != null) {
      read(inputs.self(), inputs.arguments(), contexts);
    }
  }

  @Nullable Object[] values() {
    return requireNonNull(values);
  }

  @Override
  public void initialised() {
    initialised = true;
  }

  AuditedMethod method() {
    return requireNonNull(method);
  }

  Additions additions() {
    if (additions == null) {
      additions = new Additions();
    }
    return additions;
  }

  Joined joined() {
    if (joined == null) {
      joined = new Joined(null);
    }
    return joined;
  }

  /** Whether the call has no record yet, and none is coming from elsewhere. */
  boolean owesRecord() {
    return !delegated && watched == null;
  }

  /** The same call in an object that is on no stack. Both share what is added to them. */
  Call copy() {
    Call copy = new Call(ThreadState.NONE, 0);
    copy.method = method;
    copy.values = values;
    copy.context = context;
    copy.inputs = inputs;
    copy.startNanos = startNanos;
    copy.timestampMillis = timestampMillis;
    copy.pendingSeq = pendingSeq;
    copy.additions = additions;
    copy.joined = joined;
    copy.proxy = proxy;
    copy.gate = gate;
    copy.answered = answered;
    return copy;
  }

  CallEvent event(Ending observed, @Nullable Object[] allValues, long durationMicros) {
    Additions added = additions;
    return new CallEvent(
        method().template,
        timestampMillis,
        durationMicros,
        pendingSeq,
        added == null ? observed : added.amend(observed),
        context == null ? Context.EMPTY : context,
        allValues,
        added == null ? Details.NONE : added.details());
  }

  /** An idle thread must keep none of the application's objects, and so none of its loaders. */
  void clear() {
    if (scope != null) {
      scope.run();
      scope = null;
    }
    method = null;
    self = null;
    values = null;
    context = null;
    inputs = null;
    pendingSeq = 0;
    additions = null;
    joined = null;
    proxy = null;
    gate = null;
    handedOver = null;
    answer = null;
    answered = null;
    delegated = false;
    chained = false;
    initialised = false;
    watched = null;
  }
}
