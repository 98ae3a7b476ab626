package dev.auditknot.agent.select;

import dev.auditknot.agent.plan.MethodPlan;
import java.util.ArrayList;
import java.util.List;

/**
 * What is to be audited in one class.
 *
 * @param badPaths paths that cannot resolve; their fields are left out of the plans
 * @param gaps what the user asked for and will not get, each with the reason and the fix
 */
public record Selection(List<MethodPlan> methods, List<String> badPaths, List<String> gaps) {

  Selection() {
    this(new ArrayList<>(0), new ArrayList<>(0), new ArrayList<>(0));
  }
}
