package dev.auditknot.it.writing;

import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import java.util.List;
import java.util.Map;

/** Stops and resumes a JVM that a test started, as a scheduler, a debugger or a hypervisor does. */
final class Signals implements AutoCloseable {
  private final Running shell;

  private Signals(Running jvm, String script) {
    String pid = String.valueOf(jvm.handle().pid());
    // It waits by reading its input, so that it ends with the test.
    String prelude =
        "wait_ms() { read -t $(printf %d.%03d $(($1 / 1000)) $(($1 % 1000))); (($? > 128)); };"
            + " trap 'kill -CONT $0 2>/dev/null' EXIT; ";
    shell = Running.start(Project.ROOT, Map.of(), List.of("bash", "-c", prelude + script, pid));
  }

  /** Lets the JVM run for 10 ms in each 100 ms. */
  static Signals tenthOfACore(Running jvm) {
    return new Signals(
        jvm, "while kill -STOP $0 && wait_ms 90 && kill -CONT $0 && wait_ms 10; do :; done");
  }

  /** Runs it for up to 200 ms, stops it for up to the time given, and so on. */
  static Signals randomPauses(Running jvm, int longestMillis, int seed) {
    return new Signals(
        jvm,
        "RANDOM=%d; while wait_ms $((RANDOM %% 200 + 1)) && kill -STOP $0".formatted(seed)
            + " && wait_ms $((RANDOM %% %d + 1)) && kill -CONT $0; do :; done"
                .formatted(longestMillis));
  }

  static void pause(Running jvm, int millis) {
    try (Signals signals = new Signals(jvm, "kill -STOP $0 && wait_ms " + millis + "; echo over")) {
      signals.shell.awaitOut("over");
    }
  }

  /** Leaves the JVM running. */
  @Override
  public void close() {
    try (shell) {
      shell.finish();
    }
  }
}
