package com.acme;

import dev.auditknot.Audited;
import dev.auditknot.ResourceId;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.util.PrimitiveIterator;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;

/** Ends JTA transactions in each way, and prints what each failed commit has thrown. */
public class OnNarayana {
  private static final TransactionManager MANAGER =
      com.arjuna.ats.jta.TransactionManager.transactionManager();

  @Audited(action = "work")
  static void work(@ResourceId String name) {}

  public static void main(String[] arguments) throws Exception {
    suspended();

    MANAGER.begin();
    Transaction moved = MANAGER.suspend();
    var elsewhere =
        new FutureTask<>(
            () -> {
              MANAGER.resume(moved);
              work("moved");
              MANAGER.commit();
              return null;
            });
    new Thread(elsewhere).start();
    elsewhere.get();

    MANAGER.begin();
    MANAGER
        .getTransaction()
        .registerSynchronization(
            new Synchronization() {
              @Override
              public void beforeCompletion() {
                work("before");
              }

              @Override
              public void afterCompletion(int status) {
                work("after");
              }
            });
    MANAGER.commit();

    heuristic("mixed", 0, XAException.XA_HEURRB);
    heuristic("undone", XAException.XA_HEURRB, XAException.XA_HEURRB);
    heuristic("hazard", 0, XAException.XA_HEURHAZ);

    MANAGER.setTransactionTimeout(1);
    MANAGER.begin();
    work("slow");
    while (MANAGER.getStatus() != Status.STATUS_ROLLEDBACK) {
      Thread.sleep(20);
    }
    work("too-late");
    commit();
    work("outside");
    System.exit(0);
  }

  @Audited(action = "both")
  static void suspended() throws Exception {
    MANAGER.begin();
    Transaction outer = MANAGER.suspend();
    work("between");
    MANAGER.begin();
    work("inner");
    MANAGER.commit();
    MANAGER.resume(outer);
    work("outer");
    MANAGER.rollback();
  }

  private static void heuristic(String name, int... errors) throws Exception {
    MANAGER.begin();
    PrimitiveIterator.OfInt inTurn = IntStream.of(errors).iterator();
    for (int i = 0; i < errors.length; i++) {
      MANAGER.getTransaction().enlistResource(new Resource(inTurn));
    }
    work(name);
    commit();
  }

  private static void commit() {
    try {
      MANAGER.commit();
    } catch (Exception e) {
      System.out.println("threw " + e.getClass().getSimpleName());
    }
  }

  /** Each commit takes the next of the errors, where 0 is none. */
  private static final class Resource implements XAResource {
    private final PrimitiveIterator.OfInt errors;

    Resource(PrimitiveIterator.OfInt errors) {
      this.errors = errors;
    }

    @Override
    public void commit(Xid id, boolean onePhase) throws XAException {
      int error = errors.nextInt();
      if (error != 0) {
        throw new XAException(error);
      }
    }

    @Override
    public void start(Xid id, int flags) {}

    @Override
    public void end(Xid id, int flags) {}

    @Override
    public int prepare(Xid id) {
      return XA_OK;
    }

    @Override
    public void rollback(Xid id) {}

    @Override
    public void forget(Xid id) {}

    @Override
    public Xid[] recover(int flags) {
      return new Xid[0];
    }

    @Override
    public boolean isSameRM(XAResource other) {
      return this == other;
    }

    @Override
    public int getTransactionTimeout() {
      return 0;
    }

    @Override
    public boolean setTransactionTimeout(int seconds) {
      return false;
    }
  }
}
