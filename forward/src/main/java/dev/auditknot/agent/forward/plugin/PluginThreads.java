package dev.auditknot.agent.forward.plugin;

import dev.auditknot.agent.process.Daemons;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The group of a plug-in's threads, those that it starts included. Their failures do not reach the
 * application's handler, and one that is no daemon does not keep the JVM alive.
 */
final class PluginThreads extends ThreadGroup {
  private static final long WATCH_MILLIS = 500;

  private final Consumer<Throwable> failures;
  private volatile boolean mainFailed;

  /** Call it on the thread that goes on to run {@code main}, if there is one. */
  PluginThreads(Consumer<Throwable> failures) {
    super(Daemons.rootGroup(), "auditknot-plugins");
    this.failures = failures;
    Thread main = Thread.currentThread();
    if (main.getName().equals("main")) {
      Thread.UncaughtExceptionHandler handler = main.getUncaughtExceptionHandler();
      main.setUncaughtExceptionHandler(
          (thread, failure) -> {
            mainFailed = true;
            handler.uncaughtException(thread, failure);
          });
    }
    Daemons.create("auditknot-plugin-watch", this::watch).start();
  }

  @Override
  public void uncaughtException(Thread thread, Throwable failure) {
    failures.accept(failure);
  }

  /** Ends the JVM as its launcher would, once only a plug-in's threads are left to wait for. */
  private void watch() {
    // Twice, since one look can miss a thread that another starts as it ends.
    for (int looks = 0; looks < 2; looks = keepsJvmAlive() ? looks + 1 : 0) {
      Thread.interrupted();
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(WATCH_MILLIS));
    }
    System.exit(mainFailed ? 1 : 0);
  }

  private boolean keepsJvmAlive() {
    if (userThreads(this).isEmpty()) {
      return false;
    }
    List<String> others =
        userThreads(getParent()).stream()
            .filter(thread -> !parentOf(thread.getThreadGroup()))
            .map(Thread::getName)
            .toList();
    return others.equals(List.of("DestroyJavaVM"));
  }

  private static List<Thread> userThreads(ThreadGroup group) {
    Thread[] threads = new Thread[group.activeCount() * 2 + 16];
    return Stream.of(threads)
        .limit(group.enumerate(threads))
        .filter(thread -> !thread.isDaemon())
        .toList();
  }
}
