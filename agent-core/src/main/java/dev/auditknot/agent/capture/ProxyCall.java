package dev.auditknot.agent.capture;

import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.Role;
import dev.auditknot.agent.value.Supertypes;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One call of the application, while it is inside a proxy. Each time that it reaches audited code
 * is an attempt with a record of its own, and the last attempt takes what the proxy then makes of
 * the call. Only a call that reaches none is recorded by the proxy. One thread at a time uses it.
 */
final class ProxyCall {
  private final Recorder recorder;

  /** That of the proxy around this one. */
  private final @Nullable Gate outer;

  private @Nullable Gate attempt;
  private @Nullable Ending decided;
  private boolean mayGoOnUnseen;

  ProxyCall(Recorder recorder, @Nullable Gate outer) {
    this.recorder = recorder;
    this.outer = outer;
  }

  /** The proxy's call that this method is being entered for; null if it is a new call. */
  static @Nullable Call behindWhich(
      ThreadState thread, AuditedMethod inner, @Nullable Object self) {
    String name = inner.plan.role().name();
    // The proxy's interceptors may be audited too, and so lie between the two.
    for (int i = thread.depth() - 1; i >= 0; i--) {
      Call call = thread.at(i);
      if (call.method().plan.role().name().equals(name)) {
        return call.proxy != null && leadsTo(call.method(), inner, self) ? call : null;
      }
    }
    // A proxy may reach the code only after its result has changed threads.
    for (Completion open :
        thread.stage == null ? List.<Completion>of() : thread.stage.enclosing()) {
      Call call = open.call();
      if (call.method().plan.role().name().equals(name)) {
        return call.proxy != null && open.isOpen() && leadsTo(call.method(), inner, self)
            ? call
            : null;
      }
    }
    return null;
  }

  /** Makes the call an attempt of the proxy's. The first takes over its pending record. */
  synchronized void attempt(Call proxy, Call inner) {
    if (attempt == null) {
      inner.pendingSeq = proxy.pendingSeq;
    } else {
      attempt.supersede();
    }
    attempt = new Gate(recorder, outer);
    inner.gate = attempt;
    inner.additions = proxy.additions;
  }

  synchronized void decide(Ending ending) {
    decided = ending;
  }

  /** Unless it has been reached, the code may yet run where nothing ties it to this call. */
  synchronized void loseSight() {
    mayGoOnUnseen = true;
  }

  /**
   * The proxy's caller has its answer.
   *
   * @return whether the proxy's own call is to be recorded
   */
  synchronized boolean close(Call proxy, @Nullable Throwable thrown) {
    if (attempt != null) {
      attempt.open(thrown == null ? decided : recorder.endingOf(thrown), proxy.additions);
      return false;
    }
    proxy.answered = decided == null ? proxy.answered : decided;
    Role role = proxy.method().plan.role();
    if (role.kind() == Role.Kind.ASYNC_PROXY) {
      return thrown != null || decided != null;
    }
    return !mayGoOnUnseen
        || !role.guardsCode()
        || decided != null
        || (thrown != null && recorder.endingOf(thrown).isDenied());
  }

  private static boolean leadsTo(AuditedMethod outer, AuditedMethod inner, @Nullable Object self) {
    Role role = outer.plan.role();
    if (role.isForwarder()) {
      return role.kind() == Role.Kind.FORWARDER || outer.plan.action().equals(inner.plan.action());
    }
    if (self == null) {
      return false;
    }
    Boolean known = inner.reachedFrom.get(outer.signature);
    if (known == null) {
      known = implement(outer.plan, inner.plan, self.getClass());
      inner.reachedFrom = AuditedMethod.remember(inner.reachedFrom, outer.signature, known);
    }
    return known;
  }

  private static boolean implement(MethodPlan outer, MethodPlan inner, Class<?> type) {
    boolean sharesRole = !Collections.disjoint(outer.role().standsFor(), inner.role().standsFor());
    if (Supertypes.named(type, outer.className()) == null) {
      // Two repositories share the roles of their common interface, and one may call the other.
      return sharesRole && inner.role().kind() != Role.Kind.INTERFACE_PROXY;
    }
    return sharesRole || outer.parameterNames().size() == inner.parameterNames().size();
  }
}
