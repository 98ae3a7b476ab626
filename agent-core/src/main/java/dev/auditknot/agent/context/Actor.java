package dev.auditknot.agent.context;

import dev.auditknot.agent.value.Snapshots;
import org.jspecify.annotations.Nullable;

/**
 * Who is acting. The type, the id and the scopes are snapshots.
 *
 * @param auth how they proved it: a short word
 * @param scopes a list
 * @param impersonator who really acts, under this one's name
 */
public record Actor(
    Object type,
    @Nullable Object id,
    @Nullable String auth,
    @Nullable Object scopes,
    @Nullable Actor impersonator) {
  public static final String USER = "user";
  public static final String ANONYMOUS = "anonymous";

  private static final int OWN_BYTES = 160;

  public Actor(Object type, @Nullable Object id, @Nullable String auth, @Nullable Object scopes) {
    this(type, id, auth, scopes, null);
  }

  public Actor impersonatedBy(@Nullable Actor other) {
    return new Actor(type, id, auth, scopes, other);
  }

  /** Whether {@link #within} can add to it. */
  public boolean isIncomplete() {
    return type.equals(impersonator == null ? USER : ANONYMOUS);
  }

  /**
   * This actor in place of an outer one. Another name for the user leaves the impersonator as it
   * is, and an impersonator alone leaves the user.
   */
  public Actor within(@Nullable Actor outer) {
    if (outer == null || !isIncomplete()) {
      return this;
    }
    if (impersonator != null) {
      return outer.impersonatedBy(impersonator);
    }
    return outer.impersonator == null ? this : impersonatedBy(outer.impersonator);
  }

  int weightBytes() {
    return OWN_BYTES
        + Snapshots.weightBytes(type)
        + Snapshots.weightBytes(id)
        + Snapshots.weightBytes(scopes)
        + (impersonator == null ? 0 : impersonator.weightBytes());
  }
}
