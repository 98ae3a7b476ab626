package com.acme.truth;

import static com.acme.truth.Databases.store;

import dev.auditknot.Audited;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** Each case makes one audited call, and answers with the rows that were stored. */
@RestController
public class Ledger {
  @Autowired In in;
  @Autowired Work work;
  @PersistenceContext EntityManager entities;

  @PostMapping("/ledger/{name}")
  String call(@PathVariable String name) {
    Runnable row = () -> store(name + ".1");
    try {
      (name.startsWith("later") ? later(name, row) : now(name, row)).run();
    } catch (RuntimeException e) {
      // The rows tell what became of it.
    }
    return String.valueOf(Databases.stored(name + ".").size());
  }

  @Audited(action = "work")
  @PostMapping("/ledger/callable")
  Callable<String> callable() {
    return () -> {
      in.ledger(undone(() -> store("callable.1")));
      return String.valueOf(Databases.stored("callable.").size());
    };
  }

  private Runnable now(String name, Runnable row) {
    Runnable other = () -> store(name + ".2");
    return switch (name) {
      case "contained-commit" -> () -> work.plain(() -> in.ledger(row));
      case "contained-rollback" -> () -> work.plain(() -> in.ledger(undone(row)));
      case "rollback-only" -> () -> work.inLedger(undone(row));
      case "mixed" -> () -> work.plain(both(() -> in.ledger(row), () -> in.ledger(undone(other))));
      case "mixed-new" -> () -> work.inLedger(undone(both(row, () -> in.fresh(other))));
      case "mixed-savepoint" -> () -> work.inLedger(both(row, () -> in.nested(undone(other))));
      case "only-savepoint" -> () -> work.inLedger(() -> in.nested(undone(row)));
      case "only-new" -> () -> work.inLedger(undone(() -> in.fresh(row)));
      case "suspended" -> () -> work.inLedger(undone(both(row, () -> in.none(other))));
      case "two-lost" -> () -> in.ledger(undone(() -> in.crm(() -> work.inLedger(row))));
      case "two-kept" -> () -> in.ledger(() -> in.crm(undone(() -> work.inLedger(row))));
      case "two-by-use" -> () -> in.ledger(undone(() -> in.crm(() -> work.plain(row))));
      case "other-database" -> () -> in.crm(undone(() -> work.plain(row)));
      case "before-commit" -> () -> in.ledger(() -> on(true, () -> work.plain(row)));
      case "after-commit" -> () -> in.ledger(() -> on(false, () -> work.inLedger(row)));
      case "after-commit-new" ->
          () -> in.ledger(() -> on(false, () -> work.plain(() -> in.fresh(row))));
      case "after-commit-read" ->
          () -> in.ledger(() -> on(false, () -> work.plain(() -> Databases.stored(name))));
      case "vetoed" -> () -> work.inLedger(both(row, () -> on(true, () -> Integer.parseInt(name))));
      case "lost-jdbc" -> () -> work.inLedger(both(row, () -> Databases.LOSE_ANSWER.set(true)));
      case "lost-jpa" ->
          () -> work.inJpa(both(() -> persist(name + ".1"), () -> Databases.LOSE_ANSWER.set(true)));
      case "flush-fails" -> () -> work.inJpa(() -> persist(name + "." + "x".repeat(50)));
      default -> throw new AssertionError(name);
    };
  }

  private Runnable later(String name, Runnable row) {
    return switch (name) {
      case "later-thread" ->
          () -> in.ledger(undone(() -> work.future(() -> CompletableFuture.runAsync(row)).join()));
      case "later-done" ->
          () ->
              in.ledger(
                  undone(() -> work.future(() -> CompletableFuture.runAsync(row, Runnable::run))));
      case "later-jpa" ->
          () ->
              in.jpa(
                  undone(
                      () -> {
                        CompletableFuture<Void> go = new CompletableFuture<>();
                        CompletableFuture<Void> done = work.future(() -> go.thenRunAsync(row));
                        go.complete(null);
                        done.join();
                      }));
      case "later-subscribed" ->
          () -> {
            Mono<?>[] mono = new Mono<?>[1];
            in.ledger(undone(() -> mono[0] = work.mono(row)));
            mono[0].block();
          };
      case "later-inside" ->
          () -> {
            Mono<?> mono = work.mono(row);
            in.ledger(undone(mono::block));
          };
      default -> throw new AssertionError(name);
    };
  }

  private void persist(String id) {
    Databases.Entry entry = new Databases.Entry();
    entry.id = id;
    entities.persist(entry);
  }

  private static Runnable both(Runnable first, Runnable second) {
    return () -> {
      first.run();
      second.run();
    };
  }

  private static Runnable undone(Runnable body) {
    return both(body, () -> TransactionAspectSupport.currentTransactionStatus().setRollbackOnly());
  }

  private static void on(boolean before, Runnable callback) {
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void beforeCommit(boolean readOnly) {
            if (before) {
              callback.run();
            }
          }

          @Override
          public void afterCommit() {
            if (!before) {
              callback.run();
            }
          }
        });
  }

  @Component
  public static class In {
    @Transactional
    public void ledger(Runnable body) {
      body.run();
    }

    @Transactional("crmManager")
    public void crm(Runnable body) {
      body.run();
    }

    @Transactional("jpaManager")
    public void jpa(Runnable body) {
      body.run();
    }

    @Transactional(propagation = Propagation.REQUIRES_NEW)
    public void fresh(Runnable body) {
      body.run();
    }

    @Transactional(propagation = Propagation.NESTED)
    public void nested(Runnable body) {
      body.run();
    }

    @Transactional(propagation = Propagation.NOT_SUPPORTED)
    public void none(Runnable body) {
      body.run();
    }
  }

  @Component
  @Audited(action = "work")
  public static class Work {
    public void plain(Runnable body) {
      body.run();
    }

    @Transactional
    public void inLedger(Runnable body) {
      body.run();
    }

    @Transactional("jpaManager")
    public void inJpa(Runnable body) {
      body.run();
    }

    public CompletableFuture<Void> future(Supplier<CompletableFuture<Void>> body) {
      return body.get();
    }

    public Mono<Void> mono(Runnable body) {
      return Mono.fromRunnable(body);
    }
  }
}
