package dev.auditknot.agent.capture;

import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.QueueOptions;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.TransactionEnd;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Knows which {@link Transaction} each thread's calls run in, and tells the calls what they use.
 */
public final class Transactions {
  /**
   * What a thread has entered under one key.
   *
   * @param depth how many calls were open on the thread by then
   */
  record Level(Object key, @Nullable Transaction transaction, int depth, @Nullable Level outer) {}

  private final Recorder recorder;
  private final long maxBytes;

  Transactions(Recorder recorder, Options options) {
    this.recorder = recorder;
    this.maxBytes = options.get(QueueOptions.TRANSACTION_MAX_BYTES);
  }

  /**
   * Begins a transaction inside this thread's open calls, and {@linkplain #enter enters} it.
   *
   * @param seesEachUse whether no work can be done in it without a call of {@link #use}
   */
  public Transaction begin(Object key, boolean readOnly, boolean seesEachUse) {
    Transaction transaction = new Transaction(recorder, readOnly, seesEachUse, maxBytes);
    if (!readOnly) {
      tell(0, call -> call.contain(transaction));
    }
    enter(key, transaction);
    return transaction;
  }

  /**
   * The calls that this thread begins join the transaction, until it leaves with the same key.
   *
   * @param transaction null to suspend the one that is open
   */
  public void enter(Object key, @Nullable Transaction transaction) {
    ThreadState thread = recorder.thread();
    thread.level = new Level(key, transaction, thread.depth(), thread.level);
  }

  /** Makes a transaction that no thread owns. A {@link Stage} tells which calls are in it. */
  public Transaction create(boolean readOnly) {
    return new Transaction(recorder, readOnly, false, maxBytes);
  }

  /** Begins a transaction inside this thread's open calls. Any thread may then enter it. */
  public Transaction beginUnentered() {
    Transaction transaction = create(false);
    tell(0, call -> call.contain(transaction));
    return transaction;
  }

  /** A manager is beginning a transaction on this thread, until it runs the result. */
  public Runnable managing() {
    ThreadState thread = recorder.thread();
    thread.managing++;
    return () -> thread.managing--;
  }

  /**
   * The same as {@link #begin} for a library's own transaction, which the thread leaves as it ends.
   * Null if a manager is {@link #managing} it.
   */
  public @Nullable Transaction beginUnmanaged() {
    ThreadState thread = recorder.thread();
    if (thread.managing > 0) {
      return null;
    }
    Transaction transaction = new Transaction(recorder, false, false, maxBytes);
    transaction.unmanaged = true;
    tell(0, call -> call.contain(transaction));
    enter(transaction, transaction);
    return transaction;
  }

  /** The one that a framework has begun on this thread, if it is open. */
  public @Nullable Transaction current() {
    Transaction transaction = recorder.thread().transaction();
    return transaction == null || transaction.ending() != null ? null : transaction;
  }

  /**
   * A connection's transaction, which no thread enters. Calls take part in it by {@link #wrote}.
   */
  public Transaction ofConnection() {
    return new Transaction(recorder, false, true, maxBytes);
  }

  /**
   * This thread has written in a connection's transaction. Inside a framework's, that is the same
   * one, and the calls follow the framework's.
   */
  public void wrote(Transaction transaction) {
    ThreadState thread = recorder.thread();
    if (thread.transaction() == null) {
      thread.written = transaction;
      use(transaction);
    }
  }

  /** Records a framework's event, with the default delivery, once the transaction has ended. */
  public void record(CallEvent event, Transaction transaction) {
    recorder.deliver(event, recorder.defaultDelivery, Fate.in(transaction), null);
  }

  /** Keys may leave in any order. */
  public void leave(Object key) {
    ThreadState thread = recorder.thread();
    thread.level = without(thread.level, key);
  }

  /** This thread's open calls are working in the transaction. */
  public void use(Transaction transaction) {
    if (!transaction.readOnly) {
      long number = transaction.countUse();
      tell(0, call -> call.use(transaction, number));
    }
  }

  /** This thread's open calls are working where no transaction can undo it. */
  public void workOutside() {
    tell(0, Joined::workOutside);
  }

  /** Some work of the calls that have begun since this key was entered has this end. */
  public void add(Object key, TransactionEnd end) {
    for (Level level = recorder.thread().level; level != null; level = level.outer) {
      if (level.key == key) {
        tell(level.depth, call -> call.add(end));
      }
    }
  }

  /** Undoes the work since a savepoint, both of the calls that have ended and of the open ones. */
  public void rollBack(Transaction transaction, Object savepoint) {
    long uses = transaction.rollBackTo(savepoint);
    if (uses >= 0) {
      tell(0, call -> call.undo(transaction, uses));
    }
  }

  /** What the agent's own question sets off is no work of the calls. */
  private void tell(int fromDepth, Consumer<Joined> news) {
    ThreadState thread = recorder.thread();
    for (int i = fromDepth; i < thread.depth() && !thread.capturing; i++) {
      Call call = thread.at(i);
      if (call.joined != null || (!call.delegated && !call.method().plan.role().guardsCode())) {
        news.accept(call.joined());
      }
    }
  }

  private static @Nullable Level without(@Nullable Level level, Object key) {
    if (level == null) {
      return null;
    }
    return level.key == key
        ? level.outer
        : new Level(level.key, level.transaction, level.depth, without(level.outer, key));
  }
}
