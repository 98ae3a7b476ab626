package dev.auditknot.agent.context;

import dev.auditknot.agent.value.Snapshots;
import org.jspecify.annotations.Nullable;

/**
 * Who is acting. All but {@code auth} are snapshots.
 *
 * @param auth how they proved it: a short word
 * @param scopes a list
 */
public record Actor(
    Object type, @Nullable Object id, @Nullable String auth, @Nullable Object scopes) {
  private static final int OWN_BYTES = 160;

  int weightBytes() {
    return OWN_BYTES
        + Snapshots.weightBytes(type)
        + Snapshots.weightBytes(id)
        + Snapshots.weightBytes(scopes);
  }
}
