package dev.auditknot.agent.capture.encode;

import dev.auditknot.agent.capture.value.Snapshots;
import org.jspecify.annotations.Nullable;

/**
 * Who is acting, and on whose request. Each part is a snapshot, or null where it is not known.
 * Events share one context for as long as a scope is open.
 */
public record Context(
    @Nullable Object actorType,
    @Nullable Object actorId,
    @Nullable Object tenant,
    @Nullable Object correlationId) {
  public static final Context EMPTY = new Context(null, null, null, null);

  private static final int OWN_BYTES = 48;

  /** This context, with what it leaves open taken from the outer one. An actor is taken whole. */
  public Context within(Context outer) {
    Context actor = actorType == null ? outer : this;
    return new Context(
        actor.actorType,
        actor.actorId,
        tenant == null ? outer.tenant : tenant,
        correlationId == null ? outer.correlationId : correlationId);
  }

  int weightBytes() {
    return OWN_BYTES
        + Snapshots.weightBytes(actorType)
        + Snapshots.weightBytes(actorId)
        + Snapshots.weightBytes(tenant)
        + Snapshots.weightBytes(correlationId);
  }
}
