package dev.auditknot.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import com.example.ledger.Ledger;
import com.example.many.Copy00000;
import dev.auditknot.Audit;
import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.harness.Child;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import dev.auditknot.benchmarks.harness.Target;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** A whole JVM's time, and its live heap at the end, against the same with a tenth of the load. */
final class Scaling implements Benchmark {
  private static final int GROWTH = 10;
  static final String COPIES = "com.example.many";

  /** Gives the milliseconds and the megabytes. */
  private interface Load {
    double[] measure(int amount) throws Exception;
  }

  @Override
  public List<Row> run(Effort effort) throws Exception {
    int classes = effort.pick(20, 1_000);
    List<Row> rows = new ArrayList<>();
    rows.addAll(compare("records", effort.pick(2_000, 1_000_000), Scaling::records, effort));
    rows.addAll(compare("classes, none audited", classes, n -> classes(n, 0), effort));
    rows.addAll(
        compare("classes, all audited", classes, n -> classes(n, n, "include=" + COPIES), effort));
    rows.addAll(compare("rules", classes, n -> rules(n, classes), effort));
    return rows;
  }

  private static List<Row> compare(String what, int tenth, Load load, Effort effort)
      throws Exception {
    List<Samples> small = List.of(new Samples(), new Samples());
    List<Samples> large = List.of(new Samples(), new Samples());
    for (int round = 0; round < effort.rounds(); round++) {
      double[] few = load.measure(tenth);
      double[] many = load.measure(GROWTH * tenth);
      for (int i = 0; i < few.length; i++) {
        small.get(i).add(few[i]);
        large.get(i).add(many[i]);
      }
    }
    String measure = String.format(Locale.ROOT, "%,d %s: ", GROWTH * tenth, what);
    return List.of(
        new Row(measure + "ms", large.get(0), "a tenth", small.get(0), Target.atMost(GROWTH)),
        new Row(measure + "MB of heap", large.get(1), "a tenth", small.get(1), Target.atMost(1.1)));
  }

  private static double[] records(int calls) throws Exception {
    try (Run run = new Run(Contender.AUDITKNOT)) {
      double[] figures = timed(run, Calls.class, calls);
      run.check(calls);
      return figures;
    }
  }

  private static double[] classes(int count, int audited, String... options) throws Exception {
    try (Run run = new Run(Contender.AUDITKNOT, options)) {
      double[] figures = timed(run, Classes.class, count);
      run.checkAction("*.run", audited);
      return figures;
    }
  }

  /** Each names the method of one class. The classes stay the same. */
  private static double[] rules(int count, int classes) throws Exception {
    Path file = Files.createTempFile(Files.createDirectories(Run.WORK), "rules", ".properties");
    try {
      Files.write(
          file,
          IntStream.rangeClosed(1, count)
              .mapToObj(n -> "method[" + COPIES + "." + copy(n) + "#run].action = copy.run")
              .toList());
      return classes(classes, classes, "config=" + file);
    } finally {
      Files.delete(file);
    }
  }

  private static double[] timed(Run run, Class<?> main, int amount) throws Exception {
    long launch = System.nanoTime();
    double megabytes = run.measure(main, amount)[0];
    return new double[] {(System.nanoTime() - launch) / 1e6, megabytes};
  }

  private static String copy(int number) {
    return String.format(Locale.ROOT, "Copy%05d", number);
  }

  /** The JVM that makes calls. */
  public static final class Calls {
    private Calls() {}

    public static void main(String[] arguments) {
      Ledger ledger = new Ledger();
      for (int left = Integer.parseInt(arguments[2]); left > 0; left--) {
        ledger.transfer("user-1", "account-1", left);
      }
      Audit.flush();
      Child.report(Child.liveMegabytes());
    }
  }

  /** The JVM that defines copies of a class, and calls each once. */
  public static final class Classes {
    private Classes() {}

    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
      String template;
      try (InputStream in = Copy00000.class.getResourceAsStream(copy(0) + ".class")) {
        template = new String(requireNonNull(in).readAllBytes(), ISO_8859_1);
      }
      MethodHandles.Lookup lookup =
          MethodHandles.privateLookupIn(Copy00000.class, MethodHandles.lookup());
      for (int left = Integer.parseInt(arguments[2]); left > 0; left--) {
        byte[] classFile = template.replace(copy(0), copy(left)).getBytes(ISO_8859_1);
        ((Runnable) lookup.defineClass(classFile).getConstructor().newInstance()).run();
      }
      Audit.flush();
      Child.report(Child.liveMegabytes());
    }
  }
}
