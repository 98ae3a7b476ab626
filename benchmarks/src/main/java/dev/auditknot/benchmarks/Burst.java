package dev.auditknot.benchmarks;

import dev.auditknot.benchmarks.contender.Contender;
import dev.auditknot.benchmarks.contender.Recorder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.IterationParams;

/**
 * Each iteration is a burst that fills at most half of the ring, which is drained outside the
 * measurement. A caller that never waits for room shows its own cost and not the writer's.
 */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls start before anything else.
public class Burst {
  /** Of all threads together. */
  static final int CALLS = 32_768;

  @Param public Contender contender;

  @Param("")
  public String directory;

  private Recorder recorder;
  private long calls;

  /** One calling thread. */
  @State(Scope.Thread)
  public static class Share {
    private int number;
    private long[] nanos = {};
    private int timed;
    private long allocatedBefore;

    /** The first parameter makes JMH run the drain first, so that its garbage is not counted. */
    @Setup(Level.Iteration)
    public void begin(Burst drained, IterationParams iteration) {
      nanos = new long[iteration.getBatchSize()];
      timed = 0;
      allocatedBefore = Allocation.ofThisThread();
    }

    @TearDown(Level.Iteration)
    public void end() {
      Allocation.add(Allocation.ofThisThread() - allocatedBefore);
      Latency.add(nanos);
    }
  }

  @Setup(Level.Trial)
  public void start() {
    recorder = contender.start(Path.of(directory));
  }

  @Benchmark
  public long call(Share share) {
    long start = System.nanoTime();
    long result = recorder.call(share.number++);
    share.nanos[share.timed++] = System.nanoTime() - start;
    return result;
  }

  /** A set-up, because JMH may run a shared tear-down while other threads are still calling. */
  @Setup(Level.Iteration)
  public void drain() throws IOException {
    recorder.drain(calls);
    calls += CALLS;
  }

  @TearDown(Level.Trial)
  public void finish() throws IOException {
    recorder.drain(calls);
    recorder.finish();
  }
}
