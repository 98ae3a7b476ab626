package dev.auditknot.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.harness.Child;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Postgres;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import dev.auditknot.benchmarks.harness.Target;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Hibernate on PostgreSQL with no auditing, Auditknot, Envers and JaVers. The four JVMs of a round
 * take short turns, since two runs of one JVM differ by more than is looked for.
 */
final class Entities implements Benchmark {
  private static final int WRITES = 50;
  private static final int READS = 300;

  @Override
  public List<Row> run(Effort effort) throws Exception {
    Figures writes = new Figures();
    Figures reads = new Figures();
    try (Postgres database = new Postgres()) {
      for (int round = 0; round < effort.rounds(); round++) {
        round(effort, database.url(), round, writes, reads);
      }
    }
    Samples bare = writes.of(Accounts.Auditor.NONE);
    Samples ours = writes.of(Accounts.Auditor.AUDITKNOT);
    String added = "ten rows changed: µs added";
    return List.of(
        new Row("ten rows changed: µs", ours, "no auditing", bare, Target.NONE),
        new Row(
            added,
            ours.minus(bare),
            "Envers",
            writes.of(Accounts.Auditor.ENVERS).minus(bare),
            Target.atMost(0.333)),
        new Row(
            added,
            ours.minus(bare),
            "JaVers",
            writes.of(Accounts.Auditor.JAVERS).minus(bare),
            Target.NONE),
        new Row(
            "ten rows read: µs",
            reads.of(Accounts.Auditor.AUDITKNOT),
            "no auditing",
            reads.of(Accounts.Auditor.NONE),
            Target.atMost(1.02)));
  }

  private static void round(Effort effort, String url, int round, Figures writes, Figures reads)
      throws IOException, InterruptedException {
    Map<Accounts.Auditor, Child> children = new EnumMap<>(Accounts.Auditor.class);
    int warmUp = effort.pick(1, 40);
    int turns = effort.pick(1, 30);
    try (Run run = new Run(Contender.AUDITKNOT, "entity.audit=values", "sql.audit=writes")) {
      for (Accounts.Auditor auditor : Accounts.Auditor.values()) {
        List<String> command = new ArrayList<>(List.of("-Xms512m", "-Xmx512m", "-XX:+UseG1GC"));
        if (auditor == Accounts.Auditor.AUDITKNOT) {
          command.add(run.agentFlag());
        }
        command.addAll(
            List.of(
                "-cp",
                System.getProperty("java.class.path"),
                Accounts.class.getName(),
                auditor.name(),
                url,
                "round" + round));
        children.put(auditor, new Child(command, Redirect.INHERIT));
      }
      measure(children, "write " + WRITES, warmUp, turns, writes);
      children.keySet().stream()
          .filter(auditor -> !auditor.isRead())
          .toList()
          .forEach(auditor -> requireNonNull(children.remove(auditor)).close());
      measure(children, "read " + READS, warmUp * 2, turns * 2, reads);
      for (Child child : children.values()) {
        child.process().getOutputStream().close();
        child.process().waitFor();
      }
      run.checkAction("entity.update", (long) (warmUp + turns) * WRITES * Accounts.ROWS);
    } finally {
      children.values().forEach(Child::close);
    }
  }

  private static void measure(
      Map<Accounts.Auditor, Child> children, String order, int warmUp, int turns, Figures into)
      throws IOException {
    Figures taken = new Figures();
    for (int turn = -warmUp; turn < turns; turn++) {
      for (Map.Entry<Accounts.Auditor, Child> child : children.entrySet()) {
        // JaVers takes many times as long, and is only reported.
        if (child.getKey() == Accounts.Auditor.JAVERS && turn % 5 != 0) {
          continue;
        }
        child.getValue().process().getOutputStream().write((order + "\n").getBytes(UTF_8));
        child.getValue().process().getOutputStream().flush();
        double micros = child.getValue().figures()[0];
        if (turn >= 0) {
          taken.of(child.getKey()).add(micros);
        }
      }
    }
    children.keySet().forEach(auditor -> into.of(auditor).add(taken.of(auditor).median()));
  }

  private static final class Figures {
    private final Map<Accounts.Auditor, Samples> samples = new EnumMap<>(Accounts.Auditor.class);

    Samples of(Accounts.Auditor auditor) {
      return samples.computeIfAbsent(auditor, unused -> new Samples());
    }
  }
}
