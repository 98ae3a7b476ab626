package dev.auditknot.benchmarks;

import dev.auditknot.benchmarks.harness.Effort;
import dev.auditknot.benchmarks.harness.Row;
import java.util.List;

/** Measures in JVMs of its own, and throws if any contender lost a record. */
interface Benchmark {
  List<Row> run(Effort effort) throws Exception;
}
