package dev.auditknot;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * For tests: keeps the records that any thread of this JVM makes while it is open. It needs the
 * agent, with any {@code output}, {@code none} included.
 *
 * <pre>{@code
 * try (AuditRecorder recorder = AuditRecorder.start()) {
 *   bank.transfer("alice", "A-1", "A-2", 250);
 *   assertEquals("alice", recorder.single("account.transfer").get("actor.id"));
 * }
 * }</pre>
 */
public final class AuditRecorder implements AutoCloseable {
  private final List<AuditRecord> records = new ArrayList<>();
  private final Runnable stop;

  private AuditRecorder(Agent agent) {
    stop = agent.listen().apply(this::add);
  }

  /**
   * Begins to keep records.
   *
   * @throws IllegalStateException without the agent, where a test would else pass on no records
   */
  public static AuditRecorder start() {
    Agent agent = Agent.find();
    if (agent == null) {
      throw new IllegalStateException(
          "the Auditknot agent is not running, so nothing is recorded; start the tests' JVM with -javaagent:auditknot.jar=output=none");
    }
    return new AuditRecorder(agent);
  }

  /** The records so far, oldest first. */
  public List<AuditRecord> records() {
    synchronized (records) {
      return List.copyOf(records);
    }
  }

  /** The records so far that have this action, oldest first. */
  public List<AuditRecord> records(String action) {
    return records().stream().filter(record -> record.action().equals(action)).toList();
  }

  /**
   * The one record with this action, not counting those whose outcome is {@code pending}.
   *
   * @throws AssertionError if there is none or more than one
   */
  public AuditRecord single(String action) {
    List<AuditRecord> found = finished(action);
    if (found.size() != 1) {
      throw new AssertionError(
          "expected one record of "
              + action
              + ", but found "
              + found.size()
              + " among "
              + records());
    }
    return found.get(0);
  }

  /** As {@link #single}, after waiting at most this long for a call that ends on another thread. */
  public AuditRecord await(String action, Duration timeout) throws InterruptedException {
    long start = System.nanoTime();
    long left = TimeUnit.NANOSECONDS.convert(timeout);
    synchronized (records) {
      for (long patience = left;
          left > 0 && finished(action).isEmpty();
          left = patience - (System.nanoTime() - start)) {
        TimeUnit.NANOSECONDS.timedWait(records, left);
      }
    }
    return single(action);
  }

  /** Keeps no more records; those so far can still be read. */
  @Override
  public void close() {
    stop.run();
  }

  private List<AuditRecord> finished(String action) {
    return records(action).stream().filter(record -> !record.outcome().equals("pending")).toList();
  }

  private void add(Map<String, ?> fields) {
    synchronized (records) {
      records.add(new AuditRecord(fields));
      records.notifyAll();
    }
  }
}
