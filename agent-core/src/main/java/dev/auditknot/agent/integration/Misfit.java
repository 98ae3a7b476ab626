package dev.auditknot.agent.integration;

import java.util.Collection;
import java.util.List;

/** An integration does not fit a copy of its framework. */
final class Misfit extends Exception {
  private static final long serialVersionUID = 1;
  private static final int MAX_NAMED = 3;

  /** How many things are wrong. Of several editions, the one with the fewest was meant. */
  final int count;

  Misfit(Collection<String> problems) {
    super(describe(List.copyOf(problems)), null, false, false);
    count = problems.size();
  }

  private static String describe(List<String> problems) {
    int named = Math.min(problems.size(), MAX_NAMED);
    return String.join(", ", problems.subList(0, named))
        + (problems.size() > named ? ", and " + (problems.size() - named) + " more" : "");
  }
}
