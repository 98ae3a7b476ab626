package dev.auditknot.agent.capture.call;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.encode.CallEvent;
import dev.auditknot.agent.capture.encode.Context;
import dev.auditknot.agent.capture.encode.Details;
import dev.auditknot.agent.capture.encode.Ending;
import org.jspecify.annotations.Nullable;

/** A call that has begun and has no outcome yet. Whoever holds it is its only user. */
public final class Call {
  private static final Object[] NO_VALUES = {};

  @Nullable AuditedMethod method;
  @Nullable Object[] values = NO_VALUES;
  Context context = Context.EMPTY;
  long startNanos;
  long timestampMillis;
  long pendingSeq;
  @Nullable Additions additions;

  /** The one that was open when the call began, wherever the call ends. */
  @Nullable Transaction transaction;

  Call() {}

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
        context,
        allValues,
        added == null ? Details.NONE : added.details());
  }

  void clear() {
    method = null;
    values = NO_VALUES;
    context = Context.EMPTY;
    pendingSeq = 0;
    additions = null;
    transaction = null;
  }
}
