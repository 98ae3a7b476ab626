package com.acme.load;

import dev.auditknot.Audit;
import dev.auditknot.Audited;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.LogManager;
import java.util.stream.IntStream;
import javax.management.ObjectName;

/** Applications that make life hard for the writer. The argument names one. */
public final class Troubles {
  private static final Object LOCK = new Object();
  private static long calls;
  private static long enoughCalls;

  /** Takes effect only if nothing has touched logging before {@code main}. */
  public static final class OwnLogManager extends LogManager {}

  private Troubles() {}

  public static void main(String[] arguments) throws Exception {
    switch (arguments[0]) {
      case "hook" -> lateHook(arguments[1]);
      case "daemon" -> busyDaemon();
      case "virtual" -> virtualThreads();
      case "heap" -> fullHeap();
      case "stack" -> fullStack();
      case "jmx" -> jmx();
      default -> throw new IllegalArgumentException(arguments[0]);
    }
  }

  private static void lateHook(String ending) throws InterruptedException {
    Runnable hook =
        () -> {
          LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(500));
          Worker.async("hook", 0, "");
          Worker.strict();
        };
    Runtime.getRuntime().addShutdownHook(new Thread(hook));
    IntStream.range(0, 5000).forEach(n -> Worker.async("main", n, ""));
    System.out.println("ready");
    if (ending.equals("exit")) {
      System.exit(3);
    } else if (ending.equals("signal")) {
      new CountDownLatch(1).await();
    }
  }

  private static void busyDaemon() throws InterruptedException {
    CountDownLatch busy = new CountDownLatch(1000);
    Thread daemon =
        new Thread(
            () -> {
              for (long n = 0; true; n++) {
                Worker.async("daemon", n, "");
                busy.countDown();
              }
            });
    daemon.setDaemon(true);
    daemon.start();
    busy.await();
  }

  private static void virtualThreads() throws Exception {
    ExecutorService threads =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    for (int t = 0; t < 100; t++) {
      String name = "v" + t;
      threads.execute(
          () -> {
            synchronized (LOCK) {
              IntStream.range(0, 9).forEach(n -> Worker.async(name, n, ""));
            }
            Worker.durable(name, 9);
          });
    }
    threads.shutdown();
    System.out.println(threads.awaitTermination(2, TimeUnit.MINUTES));
  }

  /** Queues events while the writer cannot get at the console, then fills the heap and lets it. */
  private static void fullHeap() throws InterruptedException {
    Worker.durable("main", 0);
    Object[] hoard = null;
    synchronized (System.out) {
      for (int n = 1; n <= 3000; n++) {
        Worker.async("main", n, "");
      }
      Thread.sleep(1);
      for (int size = 1 << 16; size > 0; ) {
        try {
          Object[] more = new Object[size];
          more[0] = hoard;
          hoard = more;
        } catch (OutOfMemoryError e) {
          size /= 4;
        }
      }
    }
    long until = System.nanoTime() + 500_000_000L;
    while (System.nanoTime() < until) {
      try {
        hoard = new Object[] {hoard};
      } catch (OutOfMemoryError e) {
        Thread.sleep(1);
      }
    }
    hoard = null;
    Worker.durable("main", 3001);
  }

  private static void fullStack() throws InterruptedException {
    Worker.durable("main", 0);
    for (int i = 0; i < 20; i++) {
      enoughCalls = calls + 500;
      Thread thread = new Thread(null, Troubles::recurse, "deep", 256 * 1024 + i * 4096);
      thread.start();
      thread.join();
    }
    Worker.durable("last", 0);
    System.out.println(calls + " " + Audit.flush());
  }

  /** Makes a call at every depth near the end of the stack. */
  private static void recurse() {
    try {
      recurse();
    } catch (StackOverflowError e) {
      // The deepest frame starts the calls.
    }
    try {
      if (calls < enoughCalls) {
        count();
      }
    } catch (StackOverflowError e) {
      // Too deep to begin; the next frame has a little more room.
    }
  }

  @Audited(action = "load.deep")
  private static void count() {
    calls++;
  }

  private static void jmx() throws Exception {
    System.setProperty("java.util.logging.manager", "com.acme.load.Troubles$OwnLogManager");
    Worker.async("main", 0, "");
    Worker.durable("main", 1);
    for (String name : List.of("Written", "Dropped", "Queued", "Healthy")) {
      ObjectName bean = new ObjectName("dev.auditknot:type=Audit");
      System.out.print(ManagementFactory.getPlatformMBeanServer().getAttribute(bean, name) + " ");
    }
    System.out.println(LogManager.getLogManager().getClass().getSimpleName());
  }
}
