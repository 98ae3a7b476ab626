package dev.auditknot.benchmarks;

import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import dev.auditknot.benchmarks.harness.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** From launch until the example shop says that it has started, with the JVM's own defaults. */
final class Startup implements Benchmark {
  /** With its default instrumentation, and nowhere to send to. */
  private static final List<String> OPENTELEMETRY =
      List.of(
          "-javaagent:benchmarks/target/programs/opentelemetry-javaagent.jar",
          "-Dotel.traces.exporter=none",
          "-Dotel.metrics.exporter=none",
          "-Dotel.logs.exporter=none");

  @Override
  public List<Row> run(Effort effort) throws Exception {
    Samples bare = new Samples();
    Samples ours = new Samples();
    Samples traced = new Samples();
    // More rounds than elsewhere: two starts of the same JVM differ by as much as is looked for.
    for (int round = 0; round < effort.pick(1, 9); round++) {
      try (Run run = new Run(Contender.AUDITKNOT, "http.audit=mutating", "security.audit=true")) {
        Path log = run.directory().resolve("shop.log");
        boolean oursFirst = round % 2 == 0;
        for (boolean audited : new boolean[] {oursFirst, !oursFirst}) {
          (audited ? ours : bare).add(start(audited ? List.of(run.agentFlag()) : List.of(), log));
        }
        traced.add(start(OPENTELEMETRY, log));
        run.checkAction("auth.login", 1);
      }
    }
    return List.of(
        new Row("start-up, Spring Boot: ms", ours, "no agent", bare, Target.atMost(1.1)),
        new Row(
            "start-up, Spring Boot: ms added",
            ours.minus(bare),
            "OpenTelemetry's agent",
            traced.minus(bare),
            Target.atMost(0.25)));
  }

  static double start(List<String> jvmOptions, Path log) throws IOException, InterruptedException {
    long launch = System.nanoTime();
    try (ShopServer shop = new ShopServer(jvmOptions, log)) {
      shop.awaitStart();
      double millis = (System.nanoTime() - launch) / 1e6;
      shop.logIn();
      shop.stop();
      return millis;
    }
  }
}
