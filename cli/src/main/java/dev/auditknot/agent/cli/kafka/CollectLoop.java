package dev.auditknot.agent.cli.kafka;

import dev.auditknot.agent.cli.console.CommandException;
import dev.auditknot.agent.metrics.Metric;
import dev.auditknot.agent.metrics.Samples;
import dev.auditknot.trail.collect.Collector;
import dev.auditknot.trail.collect.Message;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The loop of {@code collect}: read, store and sync, and only then commit. */
public final class CollectLoop {
  private static final long PROBE_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** Longer than a call of Kafka's client may wait. */
  private static final long STALL_NANOS = TimeUnit.MINUTES.toNanos(3);

  private final Topic topic;
  private final Collector collector;
  private final BooleanSupplier stopping;
  private final String noAnswer;
  private final @Nullable UpkeepTimer upkeep;
  private boolean committed = true;

  // The listener's thread reads these too.
  private final AtomicLong messages = new AtomicLong();
  private volatile long steppedNanos = System.nanoTime();
  private volatile boolean unanswered;

  private volatile int waitingStreams;

  public CollectLoop(
      Topic topic,
      String url,
      Collector collector,
      @Nullable UpkeepTimer upkeep,
      BooleanSupplier stopping) {
    this.upkeep = upkeep;
    this.topic = topic;
    this.collector = collector;
    this.stopping = stopping;
    noAnswer = "no answer from the brokers at " + url + "; check the address and security.protocol";
  }

  public long messages() {
    return messages.get();
  }

  /** From any thread. */
  public void measure(Samples samples) {
    samples.add(Metric.COLLECT_MESSAGES, messages.get());
    samples.add(Metric.COLLECT_WAITING, waitingStreams);
    if (upkeep != null) {
      upkeep.measure(samples);
    }
    if (unanswered) {
      samples.unhealthy("the brokers do not answer");
    }

    if (System.nanoTime() - steppedNanos > STALL_NANOS) {
      samples.unhealthy("the collector has stalled");
    }
  }

  /** Waits out any outage. A consumer is silent about one, so while idle it asks now and then. */
  public void untilStopped(Consumer<String> notes) throws IOException {
    List<String> told = List.of();
    long probed = System.nanoTime() - PROBE_NANOS;
    while (!stopping.getAsBoolean()) {
      boolean idle = !step();
      if (System.nanoTime() - probed >= PROBE_NANOS) {
        List<String> troubles = troubles(idle && topic.backlog() < 0);
        if (!troubles.equals(told)) {
          notes.accept(
              troubles.isEmpty() ? "collecting as usual again" : String.join("; ", troubles));
        }
        told = troubles;
        probed = System.nanoTime();
      }
    }
  }

  /** Ends once the whole group has stored what the topic held at the start. */
  public void untilCaughtUp(Duration patience) throws IOException {
    long least = Long.MAX_VALUE;
    long progressed = System.nanoTime();
    while (!stopping.getAsBoolean()) {
      long backlog = topic.backlog();
      // With no backlog there may still be deferred records to take up.
      if (backlog == 0) {
        collector.accept(List.of());
        if (collector.lockedStreams().isEmpty()) {
          return;
        }
      }
      unanswered = backlog < 0;
      if (backlog >= 0 && backlog < least) {
        least = backlog;
        progressed = System.nanoTime();
      } else if (System.nanoTime() - progressed > patience.toNanos()) {
        List<String> troubles = troubles(backlog < 0);
        throw new CommandException(
            "not caught up, and no progress for "
                + patience.toSeconds()
                + " seconds: "
                + (troubles.isEmpty()
                    ? "another member of the group may hang; " + backlog + " messages are left"
                    : String.join("; ", troubles)));
      }
      if (backlog >= 0) {
        // Offsets also move without messages, past the markers of others' transactions.
        committed = false;
        step();
      }
    }
    throw new CommandException("stopped before it had caught up; nothing is lost");
  }

  private boolean step() throws IOException {
    List<Message> batch = topic.nextBatch();
    collector.accept(batch);
    messages.addAndGet(batch.size());
    if (!batch.isEmpty() || !committed) {
      committed = topic.commit();
    }
    // Only after the commit, since a record that comes again cannot be compared once encrypted.
    if (upkeep != null && committed) {
      upkeep.runIfDue();
    }
    waitingStreams = collector.waitingStreams().size();
    steppedNanos = System.nanoTime();
    return !batch.isEmpty();
  }

  private List<String> troubles(boolean noBroker) throws IOException {
    unanswered = noBroker;
    Stream<String> locked =
        collector.lockedStreams().stream()
            .sorted()
            .map(
                stream ->
                    "another collector holds the lock of stream "
                        + stream
                        + ", and should be ended if it hangs");
    return Stream.concat(unanswered ? Stream.of(noAnswer) : Stream.empty(), locked).toList();
  }
}
