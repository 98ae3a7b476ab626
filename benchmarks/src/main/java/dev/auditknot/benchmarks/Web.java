package dev.auditknot.benchmarks;

import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import dev.auditknot.benchmarks.harness.Target;
import java.util.List;

/**
 * The example shop with every request audited, against the same shop without the agent. Both JVMs
 * stay up and take turns, so that each is warmed up only once and a slow moment weighs on both.
 */
final class Web implements Benchmark {
  private static final int TURNS_A_ROUND = 4;

  @Override
  public List<Row> run(Effort effort) throws Exception {
    Samples audited = new Samples();
    Samples plain = new Samples();
    int turnMillis = effort.pick(50, 1000);
    try (Run run = new Run(Contender.AUDITKNOT, "http.audit=all", "security.audit=true")) {
      long requests;
      try (ShopServer ours =
              new ShopServer(run.jvmOptions(), run.directory().resolve("audited.log"));
          ShopServer theirs = new ShopServer(Run.HEAP, run.directory().resolve("plain.log"))) {
        ours.awaitStart();
        theirs.awaitStart();
        ours.logIn();
        theirs.logIn();
        // On two busy cores the JIT needs over a minute, and until then it is what is measured.
        ours.requestsPerSecond(effort.pick(250, 100_000));
        theirs.requestsPerSecond(effort.pick(250, 100_000));
        for (int round = 0; round < effort.pick(1, 9); round++) {
          double[] sums = new double[2];
          for (int turn = 0; turn < 2 * TURNS_A_ROUND; turn++) {
            // In the order ABBA, which cancels a steady drift.
            int side = (turn + 1) / 2 % 2;
            sums[side] += (side == 0 ? ours : theirs).requestsPerSecond(turnMillis);
          }
          audited.add(sums[0] / TURNS_A_ROUND);
          plain.add(sums[1] / TURNS_A_ROUND);
        }
        requests = ours.stop();
      }
      run.checkAction("http.request", requests);
    }
    return List.of(
        new Row(
            "web, every request audited: requests a second",
            audited,
            "no agent",
            plain,
            Target.atLeast(0.95)));
  }
}
