package dev.auditknot.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.example.ledger.Ledger;
import dev.auditknot.Audit;
import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.harness.Child;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The whole live heap, once large values have filled the queue behind a pipe that nobody reads. */
final class Stalled implements Benchmark {
  private static final int MAX_MEGABYTES = 64;
  private static final int ALLOWANCE_MEGABYTES = 32;
  private static final int KEPT_CHARS = 16_384;
  private static final Pattern GAP =
      Pattern.compile("\"action\":\"auditknot\\.gap\".*\"count\":(\\d+)");

  @Override
  public List<Row> run(Effort effort) throws Exception {
    Samples held = new Samples();
    for (int round = 0; round < effort.rounds(); round++) {
      try (Run run =
              new Run(
                  Contender.AUDITKNOT,
                  "output=stdout",
                  "queue.max-wait=500ms",
                  "queue.max-bytes=" + MAX_MEGABYTES + "MB",
                  "text.max-length=" + KEPT_CHARS);
          Child child = run.start(Stalled.class, 10_000, Redirect.PIPE)) {
        double[] figures = child.figures();
        held.add(figures[0]);
        // Reading the pipe ends the stall.
        long accounted = child.process().inputReader(UTF_8).lines().mapToLong(Stalled::calls).sum();
        if (accounted != (long) figures[1]) {
          throw new IOException(
              "records and gaps account for " + accounted + " of " + (long) figures[1] + " calls");
        }
      }
    }
    return List.of(
        Row.limited("stalled: MB of live heap", held, MAX_MEGABYTES + ALLOWANCE_MEGABYTES));
  }

  /** How many calls a line accounts for. */
  private static long calls(String line) {
    if (line.contains("\"action\":\"account.transfer\"")) {
      return 1;
    }
    Matcher gap = GAP.matcher(line);
    return gap.find() ? Long.parseLong(gap.group(1)) : 0;
  }

  /** The measured JVM. It reports the bytes of live heap and its calls. */
  public static void main(String[] arguments) {
    int calls = Integer.parseInt(arguments[2]);
    Ledger ledger = new Ledger();
    for (int number = 0; number < calls; number++) {
      // Two bytes a character. Every other value is over the limit, and must not be held whole.
      String note = "\u03a9".repeat(number % 2 == 0 ? KEPT_CHARS : 4 * KEPT_CHARS);
      ledger.transferWithNote("user", "account", note);
    }
    if (Audit.stats().dropped() == 0) {
      throw new IllegalStateException("nothing was dropped, so the queue was never full");
    }
    Child.report(Child.liveMegabytes(), calls);

    // The exit waits only so long for a stalled writer.
    for (int attempt = 0;
        attempt < 300 && !Audit.flush() && Audit.stats().queued() > 0;
        attempt++) {
      LockSupport.parkNanos(100_000_000);
    }
  }
}
