package dev.auditknot.agent.frameworks.narayana;

import com.arjuna.ats.arjuna.coordinator.ActionStatus;
import com.arjuna.ats.arjuna.coordinator.BasicAction;
import dev.auditknot.agent.capture.Transaction;
import dev.auditknot.agent.capture.Transactions;
import dev.auditknot.agent.event.TransactionEnd;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows JTA's transactions by Narayana's own actions. A {@code Synchronization} would not do: it
 * is told of no heuristic result, and a doomed transaction refuses it.
 */
@Integration(title = "Narayana", anchor = Narayana.BASE)
final class Narayana {
  private static final String JTA = "com.arjuna.ats.internal.jta.transaction.arjunacore.";
  static final String BASE = JTA + "BaseTransaction";

  /** The transaction that this thread has entered. It is its own key in {@link Transactions}. */
  private static final ThreadLocal<@Nullable Transaction> ENTERED = new ThreadLocal<>();

  private final Map<Object, Transaction> byAction =
      Collections.synchronizedMap(new WeakHashMap<>());
  private final Transactions transactions;

  Narayana(Transactions transactions) {
    this.transactions = transactions;
  }

  @Hook(BASE + "#begin")
  After begin(Object manager) {
    return (result, thrown) -> {
      BasicAction action = BasicAction.Current();
      if (thrown == null && action != null) {
        byAction.put(action, transactions.beginUnentered());
        follow();
      }
    };
  }

  /** Each of these may change the thread's transaction, also when it throws. */
  @Hook({
    BASE + "#commit",
    BASE + "#rollback",
    JTA + "TransactionManagerImple#suspend",
    JTA + "TransactionManagerImple#resume"
  })
  After associate(Object manager) {
    return (result, thrown) -> follow();
  }

  /**
   * Comes before the application's own callbacks, whose calls are outside the transaction. After a
   * timeout it runs on the reaper's thread, and the owner's calls go on joining what has ended.
   */
  @Hook("com.arjuna.ats.arjuna.coordinator.TwoPhaseCoordinator#afterCompletion")
  void complete(Object action, int status) {
    Transaction transaction = byAction.get(action);
    if (transaction != null && transaction.ending() == null) {
      if (transaction == ENTERED.get()) {
        enter(null);
      }
      transaction.end(endOf(status));
    }
  }

  private void follow() {
    BasicAction action = BasicAction.Current();
    Transaction transaction = action == null ? null : byAction.get(action);
    enter(
        transaction == null || transaction.ending() == TransactionEnd.COMMITTED
            ? null
            : transaction);
  }

  private void enter(@Nullable Transaction transaction) {
    Transaction before = ENTERED.get();
    if (before != transaction) {
      if (before != null) {
        transactions.leave(before);
      }
      if (transaction != null) {
        transactions.enter(transaction, transaction);
      }
      ENTERED.set(transaction);
    }
  }

  /** While it is committing, the decision is logged, and recovery carries it out. */
  private static TransactionEnd endOf(int status) {
    return switch (status) {
      case ActionStatus.COMMITTED, ActionStatus.COMMITTING, ActionStatus.H_COMMIT ->
          TransactionEnd.COMMITTED;
      case ActionStatus.ABORTED, ActionStatus.ABORTING, ActionStatus.H_ROLLBACK ->
          TransactionEnd.ROLLED_BACK;
      case ActionStatus.H_MIXED -> TransactionEnd.MIXED;
      default -> TransactionEnd.IN_DOUBT;
    };
  }
}
