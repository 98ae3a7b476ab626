package dev.auditknot.agent.capture;

import dev.auditknot.Delivery;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.context.RandomIds;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Details;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.event.Template;
import dev.auditknot.agent.event.TransactionEnd;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Holds the events of one transaction until it ends. One thread owns the transaction, but a call
 * may finish on any. Events are queued outside the lock, since that can wait.
 *
 * <p>Past its bound, and at exit, the oldest events are written early and numbered. A record {@code
 * transaction.end} later tells what became of a range of those numbers.
 */
public final class Transaction {
  private static final String ID = "transaction_id";

  private record Held(CallEvent event, Delivery delivery, Fate fate, @Nullable Gate gate) {
    Held after(TransactionEnd how) {
      return new Held(event, delivery, fate.after(how), gate);
    }

    boolean leavesNow() {
      return fate.awaited().isEmpty() && (gate == null || gate.isOpen());
    }
  }

  /** How many calls had ended, and how many uses there had been. */
  private record Savepoint(long calls, long uses) {}

  final boolean readOnly;
  final boolean seesEachUse;

  /** Whether no manager stands over it, so that no thread is sure to leave it. */
  volatile boolean unmanaged;

  private final Recorder recorder;
  private final long maxBytes;

  @SuppressWarnings("UnnecessaryLambda") // The recorder knows it by its identity.
  private final Runnable atExit = () -> deliver(shrinkTo(0));

  private final Deque<Held> held = new ArrayDeque<>(1);
  private final Map<Object, Savepoint> savepoints = new WeakHashMap<>(1);
  private long heldBytes;
  private long writtenEarly;
  private long uses;
  private volatile @Nullable TransactionEnd end;

  /** Of the records that were written early, once there are any. */
  private @Nullable String id;

  private Context context = Context.EMPTY;
  private Delivery earlyDelivery = Delivery.ASYNC;

  Transaction(Recorder recorder, boolean readOnly, boolean seesEachUse, long maxBytes) {
    this.recorder = recorder;
    this.readOnly = readOnly;
    this.seesEachUse = seesEachUse;
    this.maxBytes = maxBytes;
  }

  /** Notes a savepoint, for as long as the application keeps the key. */
  public synchronized void savepoint(Object key) {
    savepoints.put(key, new Savepoint(mark(), uses));
  }

  /** Records all calls. Waits for the disk once, if any of them is durable. */
  public void end(TransactionEnd how) {
    List<Held> due;
    synchronized (this) {
      end = how;
      due = settleAfter(0, how);
    }
    deliver(due);
  }

  /** Null while it is open. */
  public @Nullable TransactionEnd ending() {
    return end;
  }

  public boolean isUnmanaged() {
    return unmanaged;
  }

  boolean isOverForAllThreads() {
    return unmanaged && end != null;
  }

  synchronized long countUse() {
    return ++uses;
  }

  /**
   * Records the calls since the savepoint as rolled back. The transaction goes on.
   *
   * @return how many uses there had been by then; negative if the savepoint is not known
   */
  long rollBackTo(Object key) {
    Savepoint savepoint;
    List<Held> due;
    synchronized (this) {
      savepoint = savepoints.get(key);
      due =
          savepoint == null ? List.of() : settleAfter(savepoint.calls, TransactionEnd.ROLLED_BACK);
    }
    deliver(due);
    return savepoint == null ? -1 : savepoint.uses;
  }

  /** For an event whose fate awaits this transaction first. */
  void hold(CallEvent event, Delivery delivery, Fate fate, @Nullable Gate gate) {
    Held added = new Held(event, delivery, fate, gate);
    List<Held> due;
    synchronized (this) {
      TransactionEnd how = end;
      if (how != null) {
        due = List.of(added.after(how));
      } else {
        if (held.isEmpty()) {
          recorder.holdUntilExit(atExit);
        }
        held.add(added);
        heldBytes += event.weightBytes();
        due = heldBytes > maxBytes ? shrinkTo(maxBytes) : List.of();
      }
    }
    deliver(due);
  }

  /** How many calls there have been. */
  private synchronized long mark() {
    return writtenEarly + held.size();
  }

  private synchronized List<Held> shrinkTo(long bytes) {
    List<Held> due = new ArrayList<>();
    while (heldBytes > bytes) {
      Held oldest = held.removeFirst();
      heldBytes -= oldest.event.weightBytes();
      if (id == null) {
        id = RandomIds.next();
        context = oldest.event.context();
      }
      earlyDelivery = oldest.delivery == Delivery.ASYNC ? earlyDelivery : Delivery.DURABLE;
      Details numbered = oldest.event.added().with(ID, id).with("transaction_call", ++writtenEarly);
      due.add(
          new Held(oldest.event.withAdded(numbered), oldest.delivery, oldest.fate, oldest.gate)
              .after(TransactionEnd.OPEN));
    }
    return due;
  }

  private synchronized List<Held> settleAfter(long mark, TransactionEnd how) {
    List<Held> due = new ArrayList<>();
    while (!held.isEmpty() && mark() > mark) {
      Held newest = held.removeLast();
      heldBytes -= newest.event.weightBytes();
      due.add(newest.after(how));
    }
    if (writtenEarly > mark) {
      due.add(new Held(endOfEarlyCalls(mark + 1), earlyDelivery, Fate.in(this), null).after(how));
    }
    if (held.isEmpty()) {
      recorder.release(atExit);
    }
    Collections.reverse(due);
    return due;
  }

  private CallEvent endOfEarlyCalls(long first) {
    return CallEvent.of(
        new Template("transaction.end", null),
        Ending.SUCCESS,
        context,
        null,
        Details.NONE.with(ID, id).with("first_call", first).with("last_call", writtenEarly));
  }

  /** Of the events that go to the queue now, the sync of the last covers those before it. */
  private void deliver(List<Held> due) {
    int last = due.size() - 1;
    while (last >= 0 && !due.get(last).leavesNow()) {
      last--;
    }
    Delivery owed = Delivery.ASYNC;
    for (int i = 0; i < due.size(); i++) {
      Held one = due.get(i);
      Delivery delivery = one.delivery;
      if (i <= last && one.leavesNow()) {
        owed = delivery == Delivery.ASYNC ? owed : Delivery.DURABLE;
        delivery = i == last ? owed : Delivery.ASYNC;
      }
      recorder.deliver(one.event, delivery, one.fate, one.gate);
    }
  }
}
