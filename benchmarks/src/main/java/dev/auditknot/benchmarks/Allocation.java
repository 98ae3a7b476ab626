package dev.auditknot.benchmarks;

import static java.util.Objects.requireNonNull;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/** What the calling threads allocate. JMH's own profiler would add the writer's thread to it. */
public final class Allocation implements InternalProfiler {
  private static final String LABEL = "allocated";
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final LongAdder BYTES = new LongAdder();

  static long ofThisThread() {
    return THREADS.getCurrentThreadAllocatedBytes();
  }

  /** Zero if there is no such thread. */
  static long ofThread(String name) {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals(name))
        .mapToLong(thread -> THREADS.getThreadAllocatedBytes(thread.getId()))
        .sum();
  }

  static void add(long bytes) {
    BYTES.add(bytes);
  }

  static double bytesIn(IterationResult iteration) {
    return requireNonNull(iteration.getSecondaryResults().get(LABEL)).getScore();
  }

  @Override
  public String getDescription() {
    return "Bytes allocated by the calling threads";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
    BYTES.reset();
  }

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    return List.of(new ScalarResult(LABEL, BYTES.doubleValue(), "B", AggregationPolicy.AVG));
  }
}
