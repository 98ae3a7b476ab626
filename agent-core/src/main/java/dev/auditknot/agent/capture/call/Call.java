package dev.auditknot.agent.capture.call;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.encode.CallEvent;
import dev.auditknot.agent.capture.encode.Context;
import dev.auditknot.agent.capture.encode.Details;
import dev.auditknot.agent.capture.encode.Ending;
import org.jspecify.annotations.Nullable;

/** A call that has begun and has no outcome yet. Whoever holds it is its only user. */
public final class Call {
  // A frame's call lives long. Storing a reference in it can cost a memory fence for the collector;
  // storing null never does. So null stands for "none" and for the empty context.
  @Nullable AuditedMethod method;
  private @Nullable Object @Nullable [] values;
  private @Nullable Context context;
  long startNanos;
  long timestampMillis;
  long pendingSeq;
  @Nullable Additions additions;

  /** The one that was open when the call began, wherever the call ends. */
  @Nullable Transaction transaction;

  Call() {}

  @SuppressWarnings("ReferenceEquality") // Only spares a store.
  void begin(
      AuditedMethod called, @Nullable Object[] read, Context around, @Nullable Transaction open) {
    method = called;
    values = read;
    context = around == Context.EMPTY ? null : around;
    transaction = open;
  }

  @Nullable Object[] values() {
    return requireNonNull(values);
  }

  public AuditedMethod method() {
    return requireNonNull(method);
  }

  public Additions additions() {
    if (additions == null) {
      additions = new Additions();
    }
    return additions;
  }

  /** The same call in an object that outlives its frame. Both share their additions. */
  public Call copy() {
    Call copy = new Call();
    copy.method = method;
    copy.values = values;
    copy.context = context;
    copy.startNanos = startNanos;
    copy.timestampMillis = timestampMillis;
    copy.pendingSeq = pendingSeq;
    copy.additions = additions;
    copy.transaction = transaction;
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

  void clear() {
    method = null;
    values = null;
    context = null;
    pendingSeq = 0;
    additions = null;
    transaction = null;
  }
}
