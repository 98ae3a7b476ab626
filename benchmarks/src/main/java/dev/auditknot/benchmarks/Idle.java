package dev.auditknot.benchmarks;

import com.example.ledger.Ledger;
import com.sun.management.OperatingSystemMXBean;
import dev.auditknot.Audit;
import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.harness.Child;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import java.lang.management.ManagementFactory;
import java.util.List;

/** What the agent adds to a JVM that has been busy and now does nothing. Both wait side by side. */
final class Idle implements Benchmark {
  private static final int CALLS = 500_000;

  @Override
  public List<Row> run(Effort effort) throws Exception {
    Samples percent = new Samples();
    Samples megabytes = new Samples();
    int millis = effort.pick(200, 20_000);
    for (int round = 0; round < effort.rounds(); round++) {
      try (Run run = new Run(Contender.AUDITKNOT);
          Child theirs = run.startWithoutAgent(Idle.class, millis)) {
        double[] audited = run.measure(Idle.class, millis);
        double[] plain = theirs.result();
        percent.add(audited[0] - plain[0]);
        megabytes.add(audited[1] - plain[1]);
        run.check(CALLS);
      }
    }
    return List.of(
        Row.limited("idle: % of a core added", percent, 0.2),
        Row.limited("idle: MB of live heap added", megabytes, 25));
  }

  /** The measured JVM. */
  public static void main(String[] arguments) throws InterruptedException {
    int millis = Integer.parseInt(arguments[2]);
    OperatingSystemMXBean system =
        (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    Ledger ledger = new Ledger();
    for (int number = 0; number < CALLS; number++) {
      ledger.transfer("user-1", "account-1", number);
    }
    Audit.flush();
    // Sealing, the last checkpoint and the JIT's queue are part of the work, not of the rest.
    Thread.sleep(millis / 2);

    long before = system.getProcessCpuTime();
    Thread.sleep(millis);
    double percent = (system.getProcessCpuTime() - before) / 1e4 / millis;
    Child.report(percent, Child.liveMegabytes());
  }
}
