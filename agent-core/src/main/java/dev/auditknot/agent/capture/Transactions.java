package dev.auditknot.agent.capture;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.QueueOptions;
import org.jspecify.annotations.Nullable;

/** Knows which {@link Transaction} each thread's calls run in. */
public final class Transactions {
  /** What a thread has entered under one key. */
  record Level(Object key, @Nullable Transaction transaction, @Nullable Level outer) {}

  private final Recorder recorder;
  private final long maxBytes;

  Transactions(Recorder recorder, Options options) {
    this.recorder = recorder;
    this.maxBytes = options.get(QueueOptions.TRANSACTION_MAX_BYTES);
  }

  /** A transaction that no thread has entered yet. */
  public Transaction create(boolean readOnly) {
    return new Transaction(recorder, readOnly, maxBytes);
  }

  /**
   * This thread's calls join the transaction, until it leaves with the same key.
   *
   * @param transaction null to suspend the one that is open
   */
  public void enter(Object key, @Nullable Transaction transaction) {
    ThreadState thread = recorder.thread();
    thread.level = new Level(key, transaction, thread.level);
  }

  /** Gives what was entered with this very key, if anything. Keys may leave in any order. */
  public @Nullable Transaction leave(Object key) {
    ThreadState thread = recorder.thread();
    for (Level level = thread.level; level != null; level = level.outer) {
      if (level.key == key) {
        thread.level = without(requireNonNull(thread.level), key);
        return level.transaction;
      }
    }
    return null;
  }

  /** The one that this thread's calls now join. */
  public @Nullable Transaction current() {
    return recorder.thread().transaction();
  }

  private static @Nullable Level without(Level level, Object key) {
    return level.key == key
        ? level.outer
        : new Level(level.key, level.transaction, without(requireNonNull(level.outer), key));
  }
}
