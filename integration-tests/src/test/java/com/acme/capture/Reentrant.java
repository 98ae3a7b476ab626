package com.acme.capture;

import dev.auditknot.Audit;
import dev.auditknot.Audited;
import dev.auditknot.Delivery;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Paths whose getters are audited themselves, from more threads than the ring has room for. */
public final class Reentrant {
  public static final int THREADS = 4;
  public static final int CALLS = 500;

  private static final AtomicInteger STRICT_RUNS = new AtomicInteger();

  @Audited(action = "getter", details = "again=this.name")
  String getName() {
    load(1);
    Audit.current().detail("fromGetter", true);
    return "n";
  }

  @Audited(action = "load")
  void load(int page) {}

  @Audited(action = "strict", delivery = Delivery.STRICT)
  String getGuarded() {
    STRICT_RUNS.incrementAndGet();
    return "g";
  }

  String getNoisy() {
    Audit.event("noise").record();
    return "z";
  }

  @Audited(
      action = "outer",
      details = {"name=this.name", "guarded=this.guarded", "noisy=result.noisy"})
  Reentrant outer() {
    return this;
  }

  public static void main(String[] arguments) throws InterruptedException {
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      threads.add(
          new Thread(() -> IntStream.range(0, CALLS).forEach(call -> new Reentrant().outer())));
      threads.get(i).start();
    }
    for (Thread thread : threads) {
      thread.join();
    }
    System.out.println("strict runs: " + STRICT_RUNS);
  }
}
