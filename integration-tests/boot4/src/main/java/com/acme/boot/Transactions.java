package com.acme.boot;

import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NESTED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NOT_SUPPORTED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRES_NEW;

import dev.auditknot.Audit;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** The ways in which a transaction can end. */
@RestController
public class Transactions {
  private final Work work;
  private final PlatformTransactionManager manager;
  private final JdbcTemplate jdbc;

  Transactions(Work work, PlatformTransactionManager manager, JdbcTemplate jdbc) {
    this.work = work;
    this.manager = manager;
    this.jdbc = jdbc;
  }

  @PostMapping("/transactions/simple")
  @SuppressWarnings("FutureReturnValueIgnored") // It is the future that this method completes.
  void simple() {
    work.transactional("committed", this::workAfterCommit);
    work.around("outside", () -> rollBack(() -> work.plain("inside")));
    rollBack(() -> work.strict("strict"));
    TransactionTemplate readOnly = new TransactionTemplate(manager);
    readOnly.setReadOnly(true);
    readOnly.executeWithoutResult(status -> undo(status, () -> work.plain("read")));
    CompletableFuture<String> late = new CompletableFuture<>();
    rollBack(() -> work.future("future", late));
    in(PROPAGATION_REQUIRED, status -> late.complete("in another transaction"));
    expectFailure(() -> work.transactional("rollback-only", () -> rollBack(() -> {})));
    expectFailure(() -> work.transactional("connection lost", () -> jdbc.execute("shutdown")));
  }

  @PostMapping("/transactions/nested")
  void nested() {
    rollBack(
        () -> {
          in(PROPAGATION_REQUIRES_NEW, status -> work.plain("new"));
          in(PROPAGATION_NOT_SUPPORTED, status -> work.plain("suspended"));
          in(PROPAGATION_NESTED, status -> work.plain("nested, then outer undone"));
        });
    in(
        PROPAGATION_REQUIRED,
        outer -> {
          work.plain("before");
          in(PROPAGATION_NESTED, status -> undo(status, () -> work.plain("nested undone")));
          Object savepoint = outer.createSavepoint();
          work.plain("savepoint undone");
          outer.rollbackToSavepoint(savepoint);
          work.plain("after");
        });
  }

  @PostMapping("/transactions/long")
  void veryLong() {
    rollBack(() -> IntStream.range(0, 500).forEach(i -> work.plain("call " + i)));
  }

  @PostMapping("/transactions/endless")
  void endless() throws InterruptedException {
    Thread thread =
        new Thread(
            Audit.propagating(
                () -> {
                  manager.getTransaction(null);
                  Audit.event("unfinished").record();
                }));
    thread.start();
    thread.join();
  }

  private void workAfterCommit() {
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void afterCommit() {
            work.plain("after commit");
          }
        });
  }

  private void rollBack(Runnable body) {
    in(PROPAGATION_REQUIRED, status -> undo(status, body));
  }

  private void in(int propagation, Consumer<TransactionStatus> body) {
    TransactionTemplate template = new TransactionTemplate(manager);
    template.setPropagationBehavior(propagation);
    template.executeWithoutResult(body);
  }

  private static void undo(TransactionStatus status, Runnable body) {
    body.run();
    status.setRollbackOnly();
  }

  private static void expectFailure(Runnable body) {
    try {
      body.run();
    } catch (TransactionException | DataAccessException e) {
      return;
    }
    throw new IllegalStateException("the commit should have failed");
  }
}
