package com.acme.capture;

import dev.auditknot.ActorId;
import dev.auditknot.Audit;
import dev.auditknot.Audited;
import dev.auditknot.Delivery;
import dev.auditknot.Detail;
import dev.auditknot.ResourceId;
import dev.auditknot.TenantId;
import java.io.IOException;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;

/**
 * Prints each result and exception, so that a run with the agent can be compared to one without.
 */
public final class Teller {
  private static int deepest;

  record Receipt(String id, long amount) {}

  static class Overdrawn extends Exception {}

  static final class FarOverdrawn extends Overdrawn {}

  interface Refusal {}

  static final class Frozen extends IllegalStateException implements Refusal {}

  @Audited(action = "account.transfer", resource = "account", details = "receipt=result.id")
  Receipt transfer(
      @ActorId String user,
      @TenantId int tenant,
      @ResourceId String from,
      @Detail("to") String target,
      @Detail long amount,
      String note) {
    if (amount < 0) {
      throw new IllegalArgumentException("negative: " + note);
    }
    return new Receipt("R-1", amount);
  }

  @Audited(action = "fail")
  static Object fail(Throwable error) throws Throwable {
    throw error;
  }

  @Audited(action = "auditknot.stop")
  static double impersonate() {
    return 0.5;
  }

  @Audited(action = "strict", delivery = Delivery.STRICT, details = "answer=result")
  static int strict(@Detail int question) {
    return 42;
  }

  @Audited(action = "deep")
  static int overflow(int depth) {
    deepest = depth;
    return overflow(depth + 1) + 1;
  }

  public static void main(String[] arguments) {
    Teller teller = new Teller();
    show(() -> teller.transfer("alice", 7, "A-1", "A-2", 250, "private"));
    show(() -> teller.transfer(null, 7, "A-1", null, -1, "private"));
    for (Throwable error :
        List.of(
            new SecurityException(),
            new NumberFormatException(),
            new NoSuchElementException(),
            new TimeoutException(),
            new InterruptedException(),
            new IOException(),
            new AssertionError(),
            new CompletionException(new SecurityException()),
            new FarOverdrawn(),
            new Frozen())) {
      try {
        fail(error);
      } catch (Throwable e) {
        System.out.println(e + " " + (e == error));
      }
    }
    show(Teller::impersonate);
    show(() -> strict(6));
    if (arguments.length > 0) {
      try {
        overflow(0);
      } catch (StackOverflowError e) {

        Audit.event("after.overflow").detail("calls", deepest + 1).record();
      }
    }
  }

  private static void show(Callable<?> call) {
    try {
      System.out.println(call.call());
    } catch (Exception e) {
      System.out.println(e + " " + List.of(e.getStackTrace()));
    }
  }
}
