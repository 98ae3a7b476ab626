package io.netty.acme;

import dev.auditknot.Audited;

/** An application's interface in a library's package. */
public interface Misplaced {
  @Audited(action = "misplaced.work")
  void work();

  /** Is loaded before its interface. */
  final class Worker implements Misplaced {
    @Override
    public void work() {}

    public static void main(String[] arguments) {
      new Worker().work();
    }
  }
}
