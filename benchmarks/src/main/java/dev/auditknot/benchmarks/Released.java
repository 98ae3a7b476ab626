package dev.auditknot.benchmarks;

import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import dev.auditknot.benchmarks.harness.Target;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.results.RunResult;

/** This build beside the jar of a release, which {@code RELEASED_JAR} names. */
final class Released {
  static final String VARIABLE = "RELEASED_JAR";
  private static final String AGAINST = "the release";

  private final Path jar;

  Released(Path jar) {
    this.jar = jar;
  }

  List<Row> caller(Effort effort) throws Exception {
    int bursts = effort.pick(1, 31);
    Measure median =
        run -> {
          RunResult result = Caller.fork(run, Contender.AUDITKNOT, 1, bursts);
          run.check(2L * bursts * Burst.CALLS);
          return new double[] {Latency.nanosIn(result, "median")};
        };
    return inTurns(List.of("caller, 1 thread: median ns"), effort.pick(1, 9), median);
  }

  List<Row> startup(Effort effort) throws Exception {
    Measure millis =
        run -> {
          double took = Startup.start(List.of(run.agentFlag()), run.directory().resolve("log"));
          run.checkAction("auth.login", 1);
          return new double[] {took};
        };
    return inTurns(
        List.of("start-up, Spring Boot: ms"),
        effort.pick(1, 9),
        millis,
        "http.audit=mutating",
        "security.audit=true");
  }

  List<Row> web(Effort effort) throws Exception {
    Samples ours = new Samples();
    Samples theirs = new Samples();
    try (Run built = Web.EVERY_REQUEST.audited();
        Run released = Web.EVERY_REQUEST.audited().withAgent(jar)) {
      long[] requests = Web.takeTurns(built, ours, released.jvmOptions(), theirs, effort);
      built.checkAction("http.request", requests[0]);
      released.checkAction("http.request", requests[1]);
    }
    return List.of(new Row(Web.EVERY_REQUEST.measure, ours, AGAINST, theirs, Target.atLeast(1)));
  }

  /** What a JVM allocates, what it keeps when idle, and what it keeps for each class and rule. */
  List<Row> memory(Effort effort) throws Exception {
    int rounds = effort.rounds();
    int bursts = effort.pick(1, 9);
    int calls = effort.pick(50_000, 1_000_000);
    int idleMillis = effort.pick(200, 10_000);
    int many = effort.pick(200, 10_000);
    List<Row> rows = new ArrayList<>();
    rows.addAll(
        inTurns(
            List.of("bytes that a call allocates"),
            rounds,
            run ->
                new double[] {Caller.bytesIn(Caller.fork(run, Contender.AUDITKNOT, 1, bursts))}));
    rows.addAll(
        inTurns(
            List.of("writer's bytes a record"),
            rounds,
            run -> new double[] {run.measure(Sustained.class, calls)[1]}));
    rows.addAll(
        inTurns(
            List.of("idle JVM: % of a core", "idle JVM: MB of heap"),
            rounds,
            run -> run.measure(Idle.class, idleMillis)));
    rows.addAll(
        inTurns(
            List.of("none of many classes audited: MB of heap"),
            rounds,
            run -> run.measure(Scaling.Classes.class, many)));
    rows.addAll(
        inTurns(
            List.of("all of them audited: MB of heap"),
            rounds,
            run -> run.measure(Scaling.Classes.class, many),
            "include=" + Scaling.COPIES));
    return rows;
  }

  /** One row for each of the measure's figures. */
  private List<Row> inTurns(List<String> titles, int rounds, Measure measure, String... options)
      throws Exception {
    List<Row> rows =
        titles.stream()
            .map(title -> new Row(title, new Samples(), AGAINST, new Samples(), Target.atMost(1)))
            .toList();
    for (int round = 0; round < rounds; round++) {
      for (boolean built : new boolean[] {round % 2 == 0, round % 2 != 0}) {
        try (Run run = new Run(Contender.AUDITKNOT, options)) {
          double[] figures = measure.of(built ? run : run.withAgent(jar));
          for (int i = 0; i < rows.size(); i++) {
            (built ? rows.get(i).ours() : rows.get(i).theirs()).add(figures[i]);
          }
        }
      }
    }
    return rows;
  }

  private interface Measure {
    double[] of(Run run) throws Exception;
  }
}
