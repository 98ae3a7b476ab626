package dev.auditknot.agent.frameworks.springtx;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.Transaction;
import dev.auditknot.agent.capture.Transactions;
import dev.auditknot.agent.event.TransactionEnd;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.ResourceHolderSupport;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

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
  private static final String CONNECTION = "org.springframework.jdbc.datasource.ConnectionHolder";

  /**
   * One status that a manager has handed out.
   *
   * @param transaction the one that it has begun or joined; null if it runs with none
   * @param resources those that were bound to the thread for it, if it has begun one
   */
  private record Open(
      DefaultTransactionStatus status,
      Object manager,
      @Nullable Transaction transaction,
      List<Object> resources) {}

  /** The innermost comes first. A thread with none keeps no list. */
  private static final ThreadLocal<@Nullable Deque<Open>> OPEN = new ThreadLocal<>();

  private final Transactions transactions;

  SpringTransactions(Transactions transactions) {
    this.transactions = transactions;
  }

  @Hook(MANAGER + "#getTransaction")
  After begin(Object manager) {
    List<Object> before = List.copyOf(TransactionSynchronizationManager.getResourceMap().values());
    Runnable begun = transactions.managing();
    return (result, thrown) -> {
      begun.run();
      if (result instanceof DefaultTransactionStatus status) {
        Open open =
            status.isNewTransaction() ? start(status, manager, before) : join(status, manager);
        Deque<Open> all = Objects.requireNonNullElseGet(OPEN.get(), ArrayDeque::new);
        all.push(open);
        OPEN.set(all);
      }
    };
  }

  /** Each piece of work asks for its connection or its entity manager here. */
  @Hook("org.springframework.transaction.support.ResourceHolderSupport#requested")
  void use(ResourceHolderSupport resource) {
    Open owner = find(open -> open.resources.contains(resource));
    if (owner == null) {
      owner = find(open -> true);
      // Other holders join the transaction at their first use, and under JTA connections do too.
      if (isConnection(resource) && (owner == null || !joinsLazily(owner))) {
        transactions.workOutside();
        return;
      }
    }
    Transaction transaction = owner == null ? null : owner.transaction;
    if (transaction != null && transaction.ending() != null) {
      transactions.add(ownerOf(transaction).status, TransactionEnd.OVER);
    } else if (transaction != null) {
      transactions.use(transaction);
    }
  }

  /** Comes before the application's own callbacks, whose calls are outside the transaction. */
  @Hook(MANAGER + "#triggerAfterCommit")
  void commit(Object manager, DefaultTransactionStatus status) {
    end(status, TransactionEnd.COMMITTED);
  }

  @Hook(MANAGER + "#triggerAfterCompletion")
  void complete(Object manager, DefaultTransactionStatus status, int how) {
    end(
        status,
        switch (how) {
          case TransactionSynchronization.STATUS_COMMITTED -> TransactionEnd.COMMITTED;
          case TransactionSynchronization.STATUS_ROLLED_BACK -> TransactionEnd.ROLLED_BACK;
          default -> TransactionEnd.IN_DOUBT;
        });
  }

  /** Spring goes on to report a rollback, also where the database has committed already. */
  @Hook(MANAGER + "#doRollbackOnCommitException")
  void failToCommit(Object manager, DefaultTransactionStatus status, Throwable error) {
    if (!CommitFailures.isCertain(error)) {
      end(status, TransactionEnd.IN_DOUBT);
    }
  }

  /** Also drops the statuses that joined this one's transaction and were never completed. */
  @Hook(MANAGER + "#cleanupAfterCompletion")
  void cleanUp(Object manager, DefaultTransactionStatus status) {
    Open done = openOf(status);
    Deque<Open> all = OPEN.get();
    if (done == null || all == null) {
      return;
    }
    for (Open open : List.copyOf(all)) {
      if (open.status == status
          || (status.isNewTransaction() && open.transaction == done.transaction)) {
        // On JDK 17 a record's equals leaves its class, and so its application, in a static cache.
        all.removeIf(each -> each.status == open.status);
        transactions.leave(open.status);
      }
    }
    if (all.isEmpty()) {
      OPEN.remove();
    }
  }

  @Hook(STATUS + "#createSavepoint")
  After savepoint(Object status) {
    return (savepoint, thrown) -> {
      Transaction transaction = transactionOf(status);
      if (thrown == null && transaction != null) {
        transaction.savepoint(requireNonNull(savepoint));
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
      Transaction transaction = transactionOf(status);
      if (thrown == null && transaction != null) {
        transactions.rollBack(transaction, savepoint);
      }
    };
  }

  private Open start(DefaultTransactionStatus status, Object manager, List<Object> before) {
    List<Object> resources = new ArrayList<>();
    for (Object resource : TransactionSynchronizationManager.getResourceMap().values()) {
      if (resource instanceof ResourceHolderSupport && !before.contains(resource)) {
        resources.add(resource);
      }
    }
    // An entity manager writes the changes of its entities without being asked for.
    boolean seesEachUse = resources.size() == 1 && isConnection(resources.get(0));
    return new Open(
        status, manager, transactions.begin(status, status.isReadOnly(), seesEachUse), resources);
  }

  private Open join(DefaultTransactionStatus status, Object manager) {
    Transaction joined = status.hasTransaction() ? currentOf(manager) : null;
    boolean over = joined != null && joined.ending() != null;
    if (joined != null && over && !status.isReadOnly()) {
      // As from afterCommit: nothing will commit this work, but the connection may when it is
      // reset.
      transactions.begin(status, false, false).end(TransactionEnd.IN_DOUBT);
      return new Open(status, manager, joined, List.of());
    }
    if (joined != null && status.hasSavepoint()) {
      // The savepoint of a nested transaction is not handed out, and is known by its status.
      joined.savepoint(status);
    }
    // One that Spring has not begun is the container's, which its own integration has entered.
    if (joined != null || !status.hasTransaction()) {
      transactions.enter(status, over ? null : joined);
    }
    return new Open(status, manager, joined, List.of());
  }

  private void end(DefaultTransactionStatus status, TransactionEnd how) {
    Open open = status.isNewTransaction() ? openOf(status) : null;
    if (open != null && open.transaction != null && open.transaction.ending() == null) {
      transactions.leave(status);
      transactions.enter(status, null);
      open.transaction.end(how);
    }
  }

  /** Two managers of one data source share its transaction. */
  private static @Nullable Transaction currentOf(Object manager) {
    Open own = find(open -> open.manager == manager && open.transaction != null);
    Open any = own == null ? find(open -> open.transaction != null) : own;
    return any == null ? null : any.transaction;
  }

  private static @Nullable Transaction transactionOf(Object status) {
    Open open = openOf(status);
    return open == null ? null : open.transaction;
  }

  private static @Nullable Open openOf(Object status) {
    return find(open -> open.status == status);
  }

  private static Open ownerOf(Transaction transaction) {
    return requireNonNull(
        find(open -> open.transaction == transaction && open.status.isNewTransaction()));
  }

  private static boolean joinsLazily(Open open) {
    return open.transaction != null && ownerOf(open.transaction).resources.isEmpty();
  }

  private static boolean isConnection(Object resource) {
    return resource.getClass().getName().equals(CONNECTION);
  }

  private static @Nullable Open find(Predicate<Open> wanted) {
    Deque<Open> all = OPEN.get();
    for (Open open : all == null ? List.<Open>of() : all) {
      if (wanted.test(open)) {
        return open;
      }
    }
    return null;
  }
}
