package dev.auditknot.agent.warn;

/** Makes the agent's threads. */
public final class Daemons {
  private Daemons() {}

  /**
   * A thread that holds up no exit and keeps nothing of the application alive. It is in the root
   * group, so code that counts or interrupts its own threads does not find it.
   */
  public static Thread create(String name, Runnable work) {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    Thread thread = new Thread(root, work, name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(Daemons.class.getClassLoader());
    return thread;
  }
}
