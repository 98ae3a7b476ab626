package com.acme;

import dev.auditknot.Audited;
import dev.auditknot.ResourceId;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.lang.reflect.Proxy;
import java.util.concurrent.FutureTask;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;

/** Ends JTA transactions in each way, and prints what each failed commit has thrown. */
public class OnNarayana {
  private static final TransactionManager MANAGER = com.arjuna.ats.jta.TransactionManager.transactionManager();

  @Audited(action = "work")
  static void work(@ResourceId String name) {}

  public static void main(String[] arguments) throws Exception {
    suspended();

    MANAGER.begin();
    Transaction moved = MANAGER.suspend();
    var elsewhere = new FutureTask<>(() -> { MANAGER.resume(moved); work("moved"); MANAGER.commit(); return null; });
    new Thread(elsewhere).start();
    elsewhere.get();

    MANAGER.begin();
    MANAGER.getTransaction().registerSynchronization(new Synchronization() {
      @Override public void beforeCompletion() { work("before"); }

      @Override public void afterCompletion(int status) { work("after"); }
    });
    MANAGER.commit();

    heuristic("mixed", 0, XAException.XA_HEURRB);
    heuristic("undone", XAException.XA_HEURRB, XAException.XA_HEURRB);
    heuristic("hazard", 0, XAException.XA_HEURHAZ);

    MANAGER.setTransactionTimeout(1);
    MANAGER.begin();
    work("slow");
    while (MANAGER.getStatus() != Status.STATUS_ROLLEDBACK) { Thread.sleep(20); }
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
    for (int error : errors) { MANAGER.getTransaction().enlistResource(failingToCommit(error)); }
    work(name);
    commit();
  }

  private static void commit() {
    try { MANAGER.commit(); } catch (Exception e) { System.out.println("threw " + e.getClass().getSimpleName()); }
  }

  private static XAResource failingToCommit(int error) {
    return (XAResource) Proxy.newProxyInstance(OnNarayana.class.getClassLoader(), new Class<?>[] {XAResource.class}, (self, method, arguments) -> {
      if (method.getName().equals("commit") && error != 0) { throw new XAException(error); }
      if (method.getName().equals("equals")) { return self == arguments[0]; }
      Class<?> type = method.getReturnType();
      return type == int.class ? (Object) 0 : type == boolean.class ? (Object) false : type == String.class ? "resource" : null;
    });
  }
}
