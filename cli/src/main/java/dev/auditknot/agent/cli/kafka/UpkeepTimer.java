package dev.auditknot.agent.cli.kafka;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.forward.source.Backlog;
import dev.auditknot.agent.metrics.Metric;
import dev.auditknot.agent.metrics.Samples;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.trail.collect.Collector;
import dev.auditknot.trail.collect.Upkeep;
import dev.auditknot.trail.format.SystemRecord;
import dev.auditknot.trail.write.CollectorLog;
import dev.auditknot.trail.write.Faults;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/** Runs a collector's upkeep when it is due, in slices that leave the time to keep collecting. */
public final class UpkeepTimer {
  private static final long SLICE_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final long LONGEST_PAUSE_MILLIS = TimeUnit.MINUTES.toMillis(1);
  private static final long SHORTEST_PAUSE_MILLIS = 500;

  private final Upkeep upkeep;
  private final long pauseNanos;
  private final BooleanSupplier stopping;
  private final AtomicLong lost = new AtomicLong();
  private long dueNanos = System.nanoTime();

  public UpkeepTimer(
      Collector collector, UpkeepOptions options, Warnings warnings, BooleanSupplier stopping) {
    this.stopping = stopping;
    Losses losses = new Losses(requireNonNull(collector.log()), warnings);
    upkeep = collector.upkeep(new Backlog(Set.of(), options.bounds(), losses, warnings, lost));
    long pauseMillis = requireNonNull(options.settings()).limits().maxAgeMillis() / 10;
    pauseNanos =
        TimeUnit.MILLISECONDS.toNanos(
            Math.max(SHORTEST_PAUSE_MILLIS, Math.min(pauseMillis, LONGEST_PAUSE_MILLIS)));
  }

  /**
   * Call between two batches. Work that a slice leaves undone waits for at most one slice's time.
   */
  void runIfDue() throws IOException {
    long start = System.nanoTime();
    if (start - dueNanos >= 0) {
      upkeep.pass(() -> !stopping.getAsBoolean() && System.nanoTime() - start < SLICE_NANOS);
      long end = System.nanoTime();
      dueNanos = end + (end - start < SLICE_NANOS ? pauseNanos : Math.min(pauseNanos, SLICE_NANOS));
    }
  }

  /** Does all that is due; false if any work has failed in this run. */
  public boolean finish() throws IOException {
    upkeep.pass(() -> !stopping.getAsBoolean());
    return upkeep.errors() == 0;
  }

  void measure(Samples samples) {
    samples.add(Metric.COLLECT_UPKEEP_ERRORS, upkeep.errors());
    samples.add(Metric.FORWARD_LOST, lost.get());
  }

  /** Writes what a forwarder or an archive loses into the collector's log. */
  private static final class Losses implements Backlog.LossLog {
    private final CollectorLog log;
    private final Warnings warnings;
    private final List<SystemRecord> unwritten = new ArrayList<>();

    Losses(CollectorLog log, Warnings warnings) {
      this.log = log;
      this.warnings = warnings;
    }

    @Override
    public boolean isWorking() {
      return flush();
    }

    @Override
    public void note(SystemRecord loss) {
      unwritten.add(loss);
    }

    @Override
    public boolean flush() {
      try {
        if (!unwritten.isEmpty()) {
          log.append(unwritten);
          unwritten.clear();
        }
      } catch (IOException e) {
        warnings.limited("log", "cannot write the collector's log (" + Faults.describe(e) + ")");
      }
      return unwritten.isEmpty();
    }
  }
}
