package dev.auditknot.agent.frameworks.springtx.reactive;

import dev.auditknot.agent.capture.Completion;
import dev.auditknot.agent.capture.Stage;
import dev.auditknot.agent.capture.Stages;
import dev.auditknot.agent.capture.Transaction;
import dev.auditknot.agent.capture.Transactions;
import dev.auditknot.agent.event.TransactionEnd;
import dev.auditknot.agent.frameworks.reactor.Pipelines;
import dev.auditknot.agent.frameworks.reactor.Reactor;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.integration.Replacement;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.reactive.GenericReactiveTransaction;
import org.springframework.transaction.reactive.TransactionContext;
import org.springframework.transaction.reactive.TransactionSynchronization;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/**
 * Follows {@code AbstractReactiveTransactionManager}. Its methods only assemble their steps, so
 * each hook acts when its step is subscribed to.
 */
@Integration(title = "Spring's reactive transactions", anchor = ReactiveTransactions.MANAGER)
final class ReactiveTransactions {
  static final String MANAGER =
      "org.springframework.transaction.reactive.AbstractReactiveTransactionManager";

  /** One status that a manager has handed out, for as long as it changes what is open. */
  private static final class Open {
    final GenericReactiveTransaction status;

    /** Null if it has suspended one and runs with none. */
    final @Nullable Transaction transaction;

    final boolean nested;
    volatile boolean failedBeforeCommit;

    Open(GenericReactiveTransaction status, @Nullable Transaction transaction, boolean nested) {
      this.status = status;
      this.transaction = transaction;
      this.nested = nested;
    }
  }

  /** By Spring's context, which nested transactions share. The innermost comes first. */
  private final Map<Object, Deque<Open>> open = Collections.synchronizedMap(new WeakHashMap<>());

  private final Transactions transactions;
  private final Pipelines pipelines;
  private final Stages stages;

  ReactiveTransactions(Reactor reactor, Transactions transactions, Stages stages) {
    this.transactions = transactions;
    this.stages = stages;
    pipelines = reactor.pipelines();
    pipelines.findTransactionsBy(this::currentIn);
  }

  /** Starts the integration early, so that no event loop reads its classes. */
  @Hook(MANAGER + "#<init>")
  void prepare(@Nullable Object unmade) {
    if (pipelines.anyAudited()) {
      pipelines.follow();
    }
  }

  @Hook(MANAGER + "#getReactiveTransaction")
  @Nullable After begin(Object manager, @Nullable TransactionDefinition definition) {
    if (!pipelines.anyAudited()) {
      return null;
    }
    pipelines.follow();
    boolean nests =
        definition != null
            && definition.getPropagationBehavior() == TransactionDefinition.PROPAGATION_NESTED;
    // Without hide(), a constant source would run the callback outside any stage.
    return (Replacement)
        begun ->
            ((Mono<?>) begun)
                .hide()
                .doOnNext(status -> start((GenericReactiveTransaction) status, nests));
  }

  @Hook(MANAGER + "#triggerBeforeCommit")
  @Nullable After beforeCommit(
      Object manager, TransactionSynchronizationManager all, GenericReactiveTransaction status) {
    Open known = find(status);
    return known == null
        ? null
        : (Replacement)
            step -> ((Mono<?>) step).doOnError(error -> known.failedBeforeCommit = true);
  }

  /** Comes before the application's own callbacks, whose calls are outside the transaction. */
  @Hook(MANAGER + "#triggerAfterCommit")
  @Nullable After commit(
      Object manager, TransactionSynchronizationManager all, GenericReactiveTransaction status) {
    return endingFirst(find(status), TransactionEnd.COMMITTED);
  }

  @Hook(MANAGER + "#triggerAfterCompletion")
  @Nullable After complete(
      Object manager,
      TransactionSynchronizationManager all,
      GenericReactiveTransaction status,
      int how) {
    return endingFirst(
        find(status),
        switch (how) {
          case TransactionSynchronization.STATUS_COMMITTED -> TransactionEnd.COMMITTED;
          case TransactionSynchronization.STATUS_ROLLED_BACK -> TransactionEnd.ROLLED_BACK;
          default -> TransactionEnd.IN_DOUBT;
        });
  }

  /** Spring goes on to report a rollback, also where the database has committed already. */
  @Hook(MANAGER + "#doRollbackOnCommitException")
  @Nullable After failToCommit(
      Object manager,
      TransactionSynchronizationManager all,
      GenericReactiveTransaction status,
      Throwable error) {
    Open known = find(status);
    boolean refused =
        error instanceof DataIntegrityViolationException
            || error instanceof ConcurrencyFailureException;
    return known == null || known.failedBeforeCommit || refused
        ? null
        : endingFirst(known, TransactionEnd.IN_DOUBT);
  }

  @Hook(MANAGER + "#cleanupAfterCompletion")
  @Nullable After cleanUp(
      Object manager, TransactionSynchronizationManager all, GenericReactiveTransaction status) {
    Deque<Open> statuses = statusesIn(pipelines.context());
    return statuses == null
        ? null
        : (Replacement)
            step -> ((Mono<?>) step).doFirst(() -> statuses.removeIf(one -> one.status == status));
  }

  private void start(GenericReactiveTransaction status, boolean nests) {
    Context context = pipelines.context();
    Object key = context == null ? null : context.getOrDefault(TransactionContext.class, null);
    if (context == null || key == null) {
      return;
    }
    Deque<Open> statuses = open.computeIfAbsent(key, first -> new ConcurrentLinkedDeque<>());
    Transaction outer = currentIn(context);
    if (nests && outer != null) {
      outer.savepoint(status);
      statuses.push(new Open(status, outer, true));
    } else if (status.isNewTransaction()) {
      Transaction begun = transactions.create(status.isReadOnly());
      enclosing().forEach(call -> call.contain(begun));
      statuses.push(new Open(status, begun, false));
    } else if (!status.hasTransaction()) {
      statuses.push(new Open(status, null, false));
    }
  }

  private @Nullable After endingFirst(@Nullable Open known, TransactionEnd how) {
    Transaction transaction = known == null ? null : known.transaction;
    if (known == null || transaction == null) {
      return null;
    }
    Runnable end =
        () -> {
          if (known.nested && how != TransactionEnd.COMMITTED) {
            transactions.rollBack(transaction, known.status);
            enclosing().forEach(call -> call.add(how));
          } else if (!known.nested && transaction.ending() == null) {
            transaction.end(how);
          }
        };
    return (Replacement) step -> pipelines.afterRecording(end).then((Mono<?>) step);
  }

  private List<Completion> enclosing() {
    Stage stage = stages.current();
    return stage == null ? List.of() : stage.enclosing();
  }

  private @Nullable Transaction currentIn(Context context) {
    Deque<Open> statuses = statusesIn(context);
    Open innermost = statuses == null ? null : statuses.peek();
    Transaction transaction = innermost == null ? null : innermost.transaction;
    return transaction == null || transaction.ending() != null ? null : transaction;
  }

  private @Nullable Open find(GenericReactiveTransaction status) {
    Deque<Open> statuses = statusesIn(pipelines.context());
    return statuses == null
        ? null
        : statuses.stream().filter(one -> one.status == status).findFirst().orElse(null);
  }

  private @Nullable Deque<Open> statusesIn(@Nullable Context context) {
    Object key = context == null ? null : context.getOrDefault(TransactionContext.class, null);
    return key == null ? null : open.get(key);
  }
}
