package com.acme;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import reactor.blockhound.BlockHound;

/** Gathers the blocking calls that the agent makes on an event loop. */
final class Watchdog {
  static final Set<String> FOUND = ConcurrentHashMap.newKeySet();

  /** The agent's frames, but for those that only pass a signal on. */
  private static final String OURS =
      "dev\\.auditknot\\.agent\\.(?!frameworks\\.mutiny\\."
          + "|capture\\.(Completion\\.start|Stages\\.run|Waits\\.record$)).*";

  private Watchdog() {}

  static void install() {
    BlockHound.builder()
        .nonBlockingThreadPredicate(known -> thread -> thread.getName().contains("eventloop"))
        .blockingMethodCallback(method -> check(method.toString()))
        .install();
  }

  private static void check(String method) {
    List<String> frames =
        Arrays.stream(new Throwable().getStackTrace())
            .map(frame -> frame.getClassName() + "." + frame.getMethodName())
            .toList();
    // Quarkus reads each class from its jar at its first use, on whichever thread.
    if (frames.contains("io.quarkus.bootstrap.runner.RunnerClassLoader.loadClass")) {
      return;
    }
    List<String> ours = frames.stream().filter(name -> name.matches(OURS)).limit(5).toList();
    // Threads that hand a delivery to another at the same moment share a pool's short lock.
    if (!ours.isEmpty() && !ours.get(0).endsWith(".Waits.deliver")) {
      FOUND.add("blocked in " + method + " " + ours);
    }
  }
}
