package dev.auditknot.agent.process;

import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/** Makes the agent's threads. */
public final class Daemons {
  private Daemons() {}

  /** Runs each task on a thread of its own; a thread that has had no work for a while ends. */
  public static Executor onDemand(String name) {
    return Executors.newCachedThreadPool(work -> create(name, work));
  }

  /**
   * A thread that holds up no exit and keeps nothing of the application alive. It is in the root
   * group, so code that counts or interrupts its own threads does not find it.
   */
  public static Thread create(String name, Runnable work) {
    return create(rootGroup(), Daemons.class.getClassLoader(), name, work);
  }

  /** The same for a plug-in's code, which has a group and a class loader of its own. */
  public static Thread create(ThreadGroup group, ClassLoader loader, String name, Runnable work) {
    Thread thread = new Thread(group, work, name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(loader);
    return thread;
  }

  public static ThreadGroup rootGroup() {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    return root;
  }
}
