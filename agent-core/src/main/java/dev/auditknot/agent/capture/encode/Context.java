package dev.auditknot.agent.capture.encode;

import dev.auditknot.agent.capture.value.Snapshots;
import org.jspecify.annotations.Nullable;

/**
 * Who is acting, and on whose request. A part is null where it is not known; the tenant and the
 * correlation id are snapshots. Events share one context for as long as a scope is open.
 *
 * @param carried whether it came from another thread, and so hides this thread's own request
 */
public record Context(
    @Nullable Actor actor,
    @Nullable Object tenant,
    @Nullable Object correlationId,
    @Nullable Request request,
    @Nullable Trace trace,
    boolean carried) {
  public static final Context EMPTY = new Context(null, null, null, null, null, false);

  private static final int OWN_BYTES = 64;

  /** This context, with what it leaves open taken from the outer one. An actor is taken whole. */
  public Context within(Context outer) {
    return new Context(
        actor == null ? outer.actor : actor,
        tenant == null ? outer.tenant : tenant,
        correlationId == null ? outer.correlationId : correlationId,
        request == null ? outer.request : request,
        trace == null ? outer.trace : trace,
        carried || outer.carried);
  }

  public Context withActor(Actor other) {
    return new Context(other, tenant, correlationId, request, trace, carried);
  }

  public Context withRequest(Request other) {
    return new Context(actor, tenant, correlationId, other, trace, carried);
  }

  public Context withTrace(Trace other) {
    return new Context(actor, tenant, correlationId, request, other, carried);
  }

  public Context asCarried() {
    return new Context(actor, tenant, correlationId, request, trace, true);
  }

  int weightBytes() {
    return OWN_BYTES
        + (actor == null ? 0 : actor.weightBytes())
        + Snapshots.weightBytes(tenant)
        + Snapshots.weightBytes(correlationId)
        + (request == null ? 0 : request.weightBytes())
        + (trace == null ? 0 : Trace.WEIGHT_BYTES);
  }
}
