package dev.auditknot.benchmarks.harness;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/** One figure from each round. */
public final class Samples {
  private final List<Double> values = new ArrayList<>();

  public void add(double value) {
    values.add(value);
  }

  public double median() {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  double min() {
    return Collections.min(values);
  }

  double max() {
    return Collections.max(values);
  }

  /** Round by round, so that each ratio is of two neighbours in time. */
  Samples dividedBy(Samples other) {
    return with(other, (own, theirs) -> own / theirs);
  }

  public Samples minus(Samples other) {
    return with(other, (own, theirs) -> own - theirs);
  }

  /** The value, once for each of these rounds. */
  Samples constant(double value) {
    return with(this, (own, same) -> value);
  }

  private Samples with(Samples other, DoubleBinaryOperator operator) {
    Samples results = new Samples();
    for (int round = 0; round < values.size(); round++) {
      results.add(operator.applyAsDouble(values.get(round), other.values.get(round)));
    }
    return results;
  }
}
