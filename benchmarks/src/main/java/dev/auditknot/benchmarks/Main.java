package dev.auditknot.benchmarks;

import static java.util.Map.entry;

import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Table;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Runs the named benchmarks, or all, and prints one table. */
public final class Main {
  /** To add a benchmark, implement {@link Benchmark} and list it here. */
  private static final Map<String, Benchmark> BENCHMARKS =
      new TreeMap<>(
          Map.ofEntries(
              entry("archived", new Archived()),
              entry("caller", new Caller()),
              entry("durable", new Durable()),
              entry("entities", new Entities()),
              entry("erase", new Erasing()),
              entry("fleet", new Fleet()),
              entry("forwarded", new Forwarded()),
              entry("grpc", Stacks.GRPC),
              entry("idle", new Idle()),
              entry("operators", Stacks.OPERATORS),
              entry("paced", new Paced()),
              entry("preset", Web.PRESET),
              entry("reading", new Reading()),
              entry("roots", new Roots()),
              entry("scaling", new Scaling()),
              entry("script", new Script()),
              entry("shapes", new Shapes()),
              entry("stalled", new Stalled()),
              entry("startup", new Startup()),
              entry("sustained", new Sustained()),
              entry("view", new Viewing()),
              entry("web", Web.EVERY_REQUEST),
              entry("webflux", Stacks.WEBFLUX),
              entry("year", new Year())));

  private Main() {}

  public static void main(String[] arguments) throws Exception {
    List<String> names = new ArrayList<>(List.of(arguments));
    Effort effort = names.remove("--quick") ? Effort.QUICK : Effort.FULL;
    Map<String, Benchmark> known = benchmarks();
    if (!known.keySet().containsAll(names)) {
      System.err.println("Usage: benchmarks/run.sh [--quick] [NAME...]");
      System.err.println("The names are " + String.join(", ", known.keySet()) + "; none runs all.");
      System.exit(names.contains("--help") ? 0 : 2);
    }
    List<Row> rows = new ArrayList<>();
    for (Map.Entry<String, Benchmark> benchmark : known.entrySet()) {
      if (names.isEmpty() || names.contains(benchmark.getKey())) {
        System.err.println("Running " + benchmark.getKey());
        rows.addAll(benchmark.getValue().run(effort));
      }
    }
    System.out.printf(
        "%nJDK %s, %d cores, %s. %s%n%n%s",
        Runtime.version(),
        Runtime.getRuntime().availableProcessors(),
        Files.getFileStore(Run.WORK).type(),
        effort == Effort.QUICK
            ? "A quick run on cold JVMs: quote no figure from it."
            : "Medians of the rounds, with the least and the greatest.",
        Table.of(rows));
  }

  /** With a released jar at hand, that jar is the only peer. */
  private static Map<String, Benchmark> benchmarks() throws NoSuchFileException {
    String jar = System.getenv(Released.VARIABLE);
    if (jar == null) {
      return BENCHMARKS;
    }
    if (!Files.isRegularFile(Path.of(jar))) {
      throw new NoSuchFileException(jar, null, Released.VARIABLE + " must name an auditknot.jar");
    }
    Released released = new Released(Path.of(jar));
    return new TreeMap<>(
        Map.of(
            "caller",
            released::caller,
            "memory",
            released::memory,
            "startup",
            released::startup,
            "web",
            released::web));
  }
}
