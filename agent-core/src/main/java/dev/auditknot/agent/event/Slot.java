package dev.auditknot.agent.event;

import dev.auditknot.agent.plan.Condition;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.Role;
import dev.auditknot.agent.plan.ValuePath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One place among an event's values, and the path that fills it.
 *
 * @param detailName null for an id
 */
public record Slot(ValuePath path, @Nullable String detailName) {
  /**
   * The details that fit a record, and then those ids that have a path: actor, tenant, resource.
   */
  public static List<Slot> allOf(MethodPlan plan) {
    List<Slot> slots = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Map.Entry<String, ValuePath> detail : plan.details().entrySet()) {
      if (names.size() < Details.MAX_COUNT && names.add(Details.asWritten(detail.getKey()))) {
        slots.add(new Slot(detail.getValue(), detail.getKey()));
      }
    }
    for (ValuePath id :
        new @Nullable ValuePath[] {plan.actor(), plan.tenant(), plan.resourceId()}) {
      if (id != null) {
        slots.add(new Slot(id, null));
      }
    }
    return slots;
  }

  /**
   * For each slot, the parameter that fills it; null unless the plan reads whole arguments alone.
   * The advice then passes just those, in this order, and an event can keep that very array.
   */
  public static int @Nullable [] wholeArguments(MethodPlan plan) {
    boolean whole = plan.role().kind() == Role.Kind.CODE && !plan.hasCallback();
    for (Condition condition : plan.handling().conditions()) {
      whole &= condition.path().readsResult();
    }
    List<Slot> slots = allOf(plan);
    int[] parameters = new int[slots.size()];
    for (int i = 0; i < parameters.length; i++) {
      ValuePath path = slots.get(i).path;
      parameters[i] = path.argumentIndex(plan.parameterNames());
      whole &= parameters[i] >= 0 && path.properties().isEmpty() && !path.after();
    }
    return whole && parameters.length > 0 ? parameters : null;
  }
}
