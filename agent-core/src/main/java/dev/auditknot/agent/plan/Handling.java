package dev.auditknot.agent.plan;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a method's calls are judged, and what they mean to the calls inside them.
 *
 * @param outermost the rule under which calls of the same name inside this one are part of it
 * @param scope whether the calls inside get this one's actor and tenant
 */
public record Handling(
    @Nullable Condition deniedIf,
    @Nullable Condition failedIf,
    @Nullable String outermost,
    boolean scope) {
  public static final Handling PLAIN = new Handling(null, null, null, false);

  /** Most methods share {@link #PLAIN}. */
  public static Handling of(
      @Nullable Condition deniedIf,
      @Nullable Condition failedIf,
      @Nullable String outermost,
      boolean scope) {
    return deniedIf == null && failedIf == null && outermost == null && !scope
        ? PLAIN
        : new Handling(deniedIf, failedIf, outermost, scope);
  }

  /** The conditions that can be tested. */
  @SuppressWarnings("ReferenceEquality") // BROKEN is a marker.
  public List<Condition> conditions() {
    List<Condition> conditions = new ArrayList<>(0);
    for (Condition condition : new @Nullable Condition[] {deniedIf, failedIf}) {
      if (condition != null && condition != Condition.BROKEN) {
        conditions.add(condition);
      }
    }
    return conditions;
  }
}
