package dev.auditknot.agent.history;

import dev.auditknot.agent.report.gather.Entry;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Whether a record's work took effect. */
public enum Result {
  COMMITTED,
  /** A success outside any transaction that the agent saw. */
  DONE,
  UNDONE,
  UNKNOWN,
  FAILED,
  DENIED;

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean tookEffect() {
    return this == COMMITTED || this == DONE;
  }

  /**
   * @param lateEnd what a later record says of the transaction, if this one was written early
   */
  static Result of(Entry entry, @Nullable String lateEnd) {
    String transaction = lateEnd == null ? entry.text("transaction") : lateEnd;
    String outcome =
        lateEnd != null && entry.outcome().equals("pending") ? "success" : entry.outcome();
    boolean writes =
        entry.text("changes") != null
            || entry.action().startsWith("sql.")
            || entry.action().startsWith("entity.");
    if (!writes && outcome.equals("denied")) {
      return DENIED;
    } else if ("rolled_back".equals(transaction)) {
      return UNDONE;
    } else if (transaction != null && !transaction.equals("committed")) {
      return UNKNOWN;
    }
    // A call that fails after a change, with no rollback, may have stored it.
    return switch (outcome) {
      case "success" -> transaction == null ? DONE : COMMITTED;
      case "failure" -> writes ? UNKNOWN : FAILED;
      default -> UNKNOWN;
    };
  }
}
