package dev.auditknot.agent.frameworks.springtx;

import dev.auditknot.agent.capture.Transaction;
import dev.auditknot.agent.capture.Transactions;
import dev.auditknot.agent.event.TransactionEnd;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.TransactionSynchronization;

/**
 * Follows {@code AbstractPlatformTransactionManager}, whose transactions each stay on one thread. A
 * synchronization would not do: it can be switched off, and learns of no savepoint.
 */
@Integration(title = "Spring's transactions", anchor = SpringTransactions.MANAGER)
final class SpringTransactions {
  static final String MANAGER =
      "org.springframework.transaction.support.AbstractPlatformTransactionManager";
  private static final String STATUS =
      "org.springframework.transaction.support.AbstractTransactionStatus";

  private final Transactions transactions;

  SpringTransactions(Transactions transactions) {
    this.transactions = transactions;
  }

  /** A status that only takes part in a transaction enters nothing, and so ends nothing. */
  @Hook(MANAGER + "#getTransaction")
  After begin(Object manager) {
    return (result, thrown) -> {
      if (result instanceof DefaultTransactionStatus status) {
        if (status.isNewTransaction()) {
          transactions.enter(status, transactions.create(status.isReadOnly()));
        } else if (!status.hasTransaction() && status.getSuspendedResources() != null) {
          transactions.enter(status, null);
        }
      }
    };
  }

  /** Comes before the application's own callbacks, whose calls are outside the transaction. */
  @Hook(MANAGER + "#triggerAfterCommit")
  void commit(Object manager, DefaultTransactionStatus status) {
    complete(manager, status, TransactionSynchronization.STATUS_COMMITTED);
  }

  @Hook(MANAGER + "#triggerAfterCompletion")
  void complete(Object manager, DefaultTransactionStatus status, int how) {
    Transaction transaction = transactions.leave(status);
    if (transaction != null) {
      transaction.end(
          switch (how) {
            case TransactionSynchronization.STATUS_COMMITTED -> TransactionEnd.COMMITTED;
            case TransactionSynchronization.STATUS_ROLLED_BACK -> TransactionEnd.ROLLED_BACK;
            default -> TransactionEnd.IN_DOUBT;
          });
    }
  }

  /** The savepoint of a nested transaction is not returned, and is known by its status. */
  @Hook({STATUS + "#createSavepoint", STATUS + "#createAndHoldSavepoint"})
  After savepoint(Object status) {
    return (savepoint, thrown) -> {
      Transaction transaction = transactions.current();
      if (thrown == null && transaction != null) {
        transaction.savepoint(savepoint == null ? status : savepoint);
      }
    };
  }

  @Hook(STATUS + "#rollbackToHeldSavepoint")
  After rollBackNested(Object status) {
    return rollBackTo(status, status);
  }

  @Hook(STATUS + "#rollbackToSavepoint")
  After rollBackTo(Object status, Object savepoint) {
    return (result, thrown) -> {
      Transaction transaction = transactions.current();
      if (thrown == null && transaction != null) {
        transaction.rollBackTo(savepoint);
      }
    };
  }
}
