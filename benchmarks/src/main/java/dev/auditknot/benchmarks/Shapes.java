package dev.auditknot.benchmarks;

import static java.util.Objects.requireNonNull;

import com.example.ledger.Ledger;
import dev.auditknot.Audit;
import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.harness.Child;
import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import dev.auditknot.benchmarks.harness.Run;
import dev.auditknot.benchmarks.harness.Samples;
import dev.auditknot.benchmarks.harness.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.slf4j.MDC;

/** Calls that give the agent more to do than a plain one, in bursts that fit the ring. */
final class Shapes implements Benchmark {
  private static final int BURST = 20_000;
  private static final int IDS = 256;

  private enum Shape {
    PLAIN("a plain call"),
    WITH_MDC("with the MDC loaded"),
    PATHS("with three property paths"),
    IN_CONSTRUCTOR("inside an audited constructor");

    final String title;

    Shape(String title) {
      this.title = title;
    }
  }

  @Override
  public List<Row> run(Effort effort) throws Exception {
    int bursts = effort.pick(1, 31);
    Map<Shape, Samples> nanos = new EnumMap<>(Shape.class);
    for (int round = 0; round < effort.rounds(); round++) {
      for (Shape shape : Shape.values()) {
        try (Run run = new Run(Contender.AUDITKNOT)) {
          List<String> arguments = new ArrayList<>(run.jvmOptions());
          arguments.addAll(
              List.of(
                  // The peer's appender would add a thread that polls.
                  "-Dlogback.configurationFile=logback-silent.xml",
                  "-cp",
                  System.getProperty("java.class.path")));
          arguments.addAll(List.of(Shapes.class.getName(), shape.name(), String.valueOf(bursts)));
          nanos
              .computeIfAbsent(shape, unused -> new Samples())
              .add(new Child(arguments, ProcessBuilder.Redirect.INHERIT).result()[0]);
          run.checkAction("account.transfer", 2L * bursts * BURST);
        }
      }
    }
    Samples plain = requireNonNull(nanos.remove(Shape.PLAIN));
    return nanos.entrySet().stream()
        .map(
            shape ->
                new Row(
                    "shapes, " + shape.getKey().title + ": ns",
                    shape.getValue(),
                    Shape.PLAIN.title,
                    plain,
                    Target.atMost(1.5)))
        .toList();
  }

  /** The measured JVM. As many bursts warm up as are measured. */
  public static void main(String[] arguments) {
    Shape shape = Shape.valueOf(arguments[0]);
    if (shape == Shape.WITH_MDC) {
      MDC.put("trace_id", "4bf92f3577b34da6a3ce929d0e0e4736");
    }
    Ledger.Order[] orders = new Ledger.Order[IDS];
    Arrays.setAll(orders, i -> new Ledger.Order("user-" + i, "account-" + i, 1000L + i));
    int bursts = Integer.parseInt(arguments[1]);
    Samples nanos = new Samples();
    for (int burst = -bursts; burst < bursts; burst++) {
      long start = System.nanoTime();
      if (shape == Shape.IN_CONSTRUCTOR) {
        new Ledger.Opening(() -> call(shape, orders));
      } else {
        call(shape, orders);
      }
      if (burst >= 0) {
        nanos.add((System.nanoTime() - start) / (double) BURST);
      }
      Audit.flush();
    }
    Child.report(nanos.median());
  }

  private static void call(Shape shape, Ledger.Order[] orders) {
    Ledger ledger = new Ledger();
    for (int number = 0; number < BURST; number++) {
      Ledger.Order order = orders[number % IDS];
      if (shape == Shape.PATHS) {
        ledger.place(order);
      } else {
        ledger.transfer(order.user(), order.account(), order.amount());
      }
    }
  }
}
