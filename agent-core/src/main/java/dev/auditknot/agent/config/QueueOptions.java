package dev.auditknot.agent.config;

import java.time.Duration;
import java.util.Optional;

/** The queue between callers and the writer. */
public final class QueueOptions {
  static final Section SECTION = new Section("The queue");

  /** What a caller does when the queue is full. */
  public enum Overflow {
    BLOCK,
    DROP
  }

  public static final Option<Integer> CAPACITY =
      SECTION.option(
          "queue.capacity",
          new Count(1, 1 << 24),
          "65536",
          "How many events may wait for the writer.");
  public static final Option<Long> MAX_BYTES =
      SECTION.option(
          "queue.max-bytes", new Size(), "64MB", "How much heap the waiting events may hold.");
  public static final Option<Overflow> OVERFLOW =
      SECTION.option(
          "queue.overflow",
          Keyword.of(Overflow.values()),
          "block",
          "When the queue is full, `block` waits while the writer makes progress, and `drop` never waits. Each drop is counted in a gap record.");
  public static final Option<Duration> MAX_WAIT =
      SECTION.option(
          "queue.max-wait",
          TimeSpan.INTERVAL,
          "5s",
          "Once the writer has failed or stalled for this long, callers drop at once until it recovers. Durable calls stop waiting then too. A pause of the whole JVM does not count.");
  public static final Option<Long> TRANSACTION_MAX_BYTES =
      SECTION.option(
          "transaction.max-bytes",
          new Size(),
          "4MB",
          "How much heap the events that wait for one transaction's end may hold. Past it, the oldest are written early.");

  public static final Option<Optional<Long>> OPEN_CALLS_MAX_BYTES =
      SECTION.optional(
          "open-calls.max-bytes",
          new Size(),
          "How much heap the calls may hold whose result is still to come. Past that, a call is recorded at once as `pending`. Unset, a sixteenth of the JVM's heap.");

  public static final Option<Boolean> JMX =
      SECTION.option("jmx", Types.FLAG, "false", "Registers an MBean with the counters.");

  private QueueOptions() {}
}
