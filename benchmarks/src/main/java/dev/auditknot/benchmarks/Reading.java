package dev.auditknot.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.contender.Recorder;
import dev.auditknot.benchmarks.harness.Child;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import dev.auditknot.benchmarks.harness.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * The time that {@code verify} and a filtered {@code query} take under {@code -Xmx128m}, JVM start
 * included, against the usual tools. It needs Bash, zstd, jq and sha256sum.
 */
final class Reading implements Benchmark {
  private static final String AUDITKNOT = "\"$JAVA\" -Xmx128m -jar agent/target/auditknot.jar ";
  private static final String UNPACK = "zstd -dcf \"$TRAIL\"/*/0*[lt] | ";
  private static final String VERIFY = AUDITKNOT + "verify --strict \"$TRAIL\"";
  private static final String HASH = UNPACK + "sha256sum";
  private static final String QUERY = AUDITKNOT + "query \"$TRAIL\" --where detail.amount=1777";
  private static final String JQ = UNPACK + "jq -c 'select(.detail.amount == 1777)'";
  private static final int GROWTH = 10;

  /** Milliseconds for a million records. */
  private record Times(Samples verify, Samples hash, Samples query, Samples jq) {}

  @Override
  public List<Row> run(Effort effort) throws Exception {
    int records = effort.pick(5_000, 1_000_000);
    Times small = measure(records, effort.rounds(), true);
    // There jq would take minutes a round, and its time for a record does not change.
    Times large = measure(GROWTH * records, effort.rounds(), false);
    String few = "reading: ms a million of " + String.format(Locale.ROOT, "%,d", records);
    String many = "reading: ms a million of " + String.format(Locale.ROOT, "%,d", GROWTH * records);
    Target level = Target.atMost(1);
    Target fifth = Target.atMost(0.2);
    return List.of(
        new Row(few + ", verify", small.verify(), "zstdcat, sha256sum", small.hash(), level),
        new Row(many + ", verify", large.verify(), "zstdcat, sha256sum", large.hash(), level),
        new Row(few + ", query", small.query(), "zstdcat, jq", small.jq(), fifth),
        new Row(many + ", query", large.query(), "zstdcat, jq on a tenth", small.jq(), fifth),
        new Row(many + ", verify", large.verify(), "itself on a tenth", small.verify(), level),
        new Row(many + ", query", large.query(), "itself on a tenth", small.query(), level));
  }

  /** The JVM that writes the trail. */
  public static void main(String[] arguments) throws IOException {
    Recorder recorder = Contender.valueOf(arguments[0]).start(Path.of(arguments[1]));
    int calls = Integer.parseInt(arguments[2]);
    for (int number = 0; number < calls; number++) {
      recorder.call(number);
    }
    recorder.finish();
    Child.report(calls);
  }

  private static Times measure(int records, int rounds, boolean withJq) throws Exception {
    Times times = new Times(new Samples(), new Samples(), new Samples(), new Samples());
    try (Run run = new Run(Contender.AUDITKNOT)) {
      run.measure(Reading.class, records);
      for (int round = 0; round < rounds; round++) {
        time(VERIFY, run, records, times.verify());
        time(HASH, run, records, times.hash());
        String found = time(QUERY, run, records, times.query());
        if (found.isEmpty() || (withJq && !found.equals(time(JQ, run, records, times.jq())))) {
          throw new IOException("query found nothing, or not what jq found");
        }
      }
    }
    return times;
  }

  /** Returns what the script printed. */
  private static String time(String script, Run run, int records, Samples samples)
      throws Exception {
    ProcessBuilder shell = new ProcessBuilder("bash", "-o", "pipefail", "-c", script);
    shell
        .environment()
        .put("JAVA", Path.of(System.getProperty("java.home"), "bin", "java").toString());
    shell.environment().put("TRAIL", Contender.AUDITKNOT.output(run.directory()).toString());
    long start = System.nanoTime();
    Process process = shell.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException("failed: " + script + "\n" + printed);
    }
    samples.add((double) (System.nanoTime() - start) / records);
    return printed;
  }
}
