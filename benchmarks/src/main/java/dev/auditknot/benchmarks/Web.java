package dev.auditknot.benchmarks;

import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import dev.auditknot.benchmarks.harness.Target;
import java.io.IOException;
import java.util.List;

/**
 * The example shop under the agent, against the same shop without the agent. Both JVMs stay up and
 * take turns, so that each is warmed up only once and a slow moment weighs on both.
 */
enum Web implements Benchmark {
  EVERY_REQUEST("every request audited", "http.audit=all", "security.audit=true"),
  PRESET("preset=web", "preset=web");

  private static final int TURNS_A_ROUND = 4;

  final String measure;
  private final String options;

  Web(String title, String... options) {
    this.measure = "web, " + title + ": requests a second";
    this.options = String.join(",", options);
  }

  @Override
  public List<Row> run(Effort effort) throws Exception {
    Samples audited = new Samples();
    Samples plain = new Samples();
    try (Run run = audited()) {
      long[] requests = takeTurns(run, audited, Run.HEAP, plain, effort);
      if (this == EVERY_REQUEST) {
        run.checkAction("http.request", requests[0]);
      } else {
        // The preset records the login and each order that is placed, and no reading.
        run.checkAction("http.request", 1 + requests[0] / 2);
        run.checkAction("entity.create", requests[0] / 2);
      }
    }
    Target target = this == EVERY_REQUEST ? Target.atLeast(0.96) : Target.NONE;
    return List.of(new Row(measure, audited, "no agent", plain, target));
  }

  Run audited() throws IOException {
    return new Run(Contender.AUDITKNOT, options);
  }

  /** Adds each side's requests a second to its samples, and gives how many each served. */
  static long[] takeTurns(
      Run run, Samples ourRates, List<String> theirOptions, Samples theirRates, Effort effort)
      throws Exception {
    int turnMillis = effort.pick(50, 1000);
    try (ShopServer ours = new ShopServer(run.jvmOptions(), run.directory().resolve("ours.log"));
        ShopServer theirs = new ShopServer(theirOptions, run.directory().resolve("theirs.log"))) {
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
        ourRates.add(sums[0] / TURNS_A_ROUND);
        theirRates.add(sums[1] / TURNS_A_ROUND);
      }
      return new long[] {ours.stop(), theirs.stop()};
    }
  }
}
