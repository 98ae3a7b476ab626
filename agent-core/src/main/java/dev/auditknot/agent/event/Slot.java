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
public record Slot(Field field, ValuePath path, @Nullable String detailName) {
  /** Where in a record the value goes. */
  public enum Field {
    DETAIL,
    ACTOR,
    TENANT,
    RESOURCE_ID
  }

  /**
   * The details that fit a record, and then those ids that have a path: actor, tenant, resource.
   */
  public static List<Slot> allOf(MethodPlan plan) {
    List<Slot> slots = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Map.Entry<String, ValuePath> detail : plan.details().entrySet()) {
      if (names.size() < Details.MAX_COUNT && names.add(Details.asWritten(detail.getKey()))) {
        slots.add(new Slot(Field.DETAIL, detail.getValue(), detail.getKey()));
      }
    }
    addId(Field.ACTOR, plan.actor(), slots);
    addId(Field.TENANT, plan.tenant(), slots);
    addId(Field.RESOURCE_ID, plan.resourceId(), slots);
    return slots;
  }

  /** Negative if no slot is for that field. */
  public static int indexOf(Field field, List<Slot> slots) {
    int index = slots.size() - 1;
    while (index >= 0 && slots.get(index).field != field) {
      index--;
    }
    return index;
  }

  /**
   * For each slot, the parameter that fills it; null unless the plan reads whole arguments alone.
   * The advice then passes just those, in this order, and an event can keep that very array.
   */
  public static int @Nullable [] wholeArguments(MethodPlan plan, List<Slot> slots) {
    boolean whole = plan.role().kind() == Role.Kind.CODE && !plan.hasCallback();
    for (Condition condition : plan.handling().conditions()) {
      whole &= condition.path().readsResult();
    }
    int[] parameters = new int[slots.size()];
    for (int i = 0; i < parameters.length; i++) {
      ValuePath path = slots.get(i).path;
      parameters[i] = path.argumentIndex(plan.parameterNames());
      whole &= parameters[i] >= 0 && path.properties().isEmpty() && !path.after();
    }
    return whole && parameters.length > 0 ? parameters : null;
  }

  private static void addId(Field field, @Nullable ValuePath path, List<Slot> slots) {
    if (path != null) {
      slots.add(new Slot(field, path, null));
    }
  }
}
