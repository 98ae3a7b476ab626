package dev.auditknot.agent.context;

import dev.auditknot.agent.value.Snapshots;
import org.jspecify.annotations.Nullable;

/**
 * Who is acting, and on whose request. A part is null where it is not known; the tenant and the
 * correlation id are snapshots. It never changes, so events share it, and any thread may be given
 * it.
 *
 * @param carried whether it came from another thread, and so hides this thread's own request
 */
public record Context(
    @Nullable Actor actor,
    @Nullable Object tenant,
    @Nullable Object correlationId,
    @Nullable Origin origin,
    @Nullable Trace trace,
    boolean carried) {
  public static final Context EMPTY = new Context(null, null, null, null, null, false);

  private static final int OWN_BYTES = 64;

  /** This context, with what it leaves open taken from the outer one. */
  public Context within(Context outer) {
    return new Context(
        actor == null ? outer.actor : actor.within(outer.actor),
        tenant == null ? outer.tenant : tenant,
        correlationId == null ? outer.correlationId : correlationId,
        origin == null ? outer.origin : origin,
        trace == null ? outer.trace : trace,
        carried || outer.carried);
  }

  public Context withActor(Actor other) {
    return new Context(other, tenant, correlationId, origin, trace, carried);
  }

  public Context withOrigin(Origin other) {
    return new Context(actor, tenant, correlationId, other, trace, carried);
  }

  public Context withTrace(Trace other) {
    return new Context(actor, tenant, correlationId, origin, other, carried);
  }

  public Context asCarried() {
    return new Context(actor, tenant, correlationId, origin, trace, true);
  }

  public int weightBytes() {
    return OWN_BYTES
        + (actor == null ? 0 : actor.weightBytes())
        + Snapshots.weightBytes(tenant)
        + Snapshots.weightBytes(correlationId)
        + (origin == null ? 0 : origin.weightBytes())
        + (trace == null ? 0 : Trace.WEIGHT_BYTES);
  }
}
