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

  private record Held(CallEvent event, Delivery delivery) {}

  private final Recorder recorder;
  private final boolean readOnly;
  private final long maxBytes;
  private final Deque<Held> held = new ArrayDeque<>(1);
  private final Map<Object, Long> savepoints = new WeakHashMap<>(1);
  private long heldBytes;
  private long writtenEarly;
  private @Nullable TransactionEnd end;

  /** Of the records that were written early, once there are any. */
  private @Nullable String id;

  private Context context = Context.EMPTY;
  private Delivery earlyDelivery = Delivery.ASYNC;

  Transaction(Recorder recorder, boolean readOnly, long maxBytes) {
    this.recorder = recorder;
    this.readOnly = readOnly;
    this.maxBytes = maxBytes;
  }

  /** Notes a savepoint, for as long as the application keeps the key. */
  public synchronized void savepoint(Object key) {
    savepoints.put(key, mark());
  }

  /** Records the calls since the savepoint as rolled back. The transaction goes on. */
  public void rollBackTo(Object key) {
    List<Held> due;
    synchronized (this) {
      Long mark = savepoints.get(key);
      due = mark == null ? List.of() : settleAfter(mark, TransactionEnd.ROLLED_BACK);
    }
    deliver(due);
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

  void hold(CallEvent event, Delivery delivery) {
    List<Held> due;
    synchronized (this) {
      if (end != null) {
        due = List.of(new Held(settled(event, end), delivery));
      } else {
        if (held.isEmpty()) {
          recorder.holding.add(this);
        }
        held.add(new Held(event, delivery));
        heldBytes += event.weightBytes();
        due = heldBytes > maxBytes ? shrinkTo(maxBytes) : List.of();
      }
    }
    deliver(due);
  }

  /** For shutdown. */
  void writeEarly() {
    deliver(shrinkTo(0));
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
      CallEvent event = settled(oldest.event, TransactionEnd.OPEN).withAdded(numbered);
      due.add(new Held(event, oldest.delivery));
    }
    return due;
  }

  private synchronized List<Held> settleAfter(long mark, TransactionEnd how) {
    List<Held> due = new ArrayList<>();
    while (!held.isEmpty() && mark() > mark) {
      Held newest = held.removeLast();
      heldBytes -= newest.event.weightBytes();
      due.add(new Held(settled(newest.event, how), newest.delivery));
    }
    if (writtenEarly > mark) {
      due.add(new Held(settled(endOfEarlyCalls(mark + 1), how), earlyDelivery));
    }
    if (held.isEmpty()) {
      recorder.holding.remove(this);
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

  private CallEvent settled(CallEvent event, TransactionEnd how) {
    return event.withEnding(how.settle(event.ending(), readOnly));
  }

  /** The sync of the last covers those before it. */
  private void deliver(List<Held> due) {
    Delivery last = Delivery.ASYNC;
    for (int i = 0; i < due.size(); i++) {
      last = due.get(i).delivery == Delivery.ASYNC ? last : Delivery.DURABLE;
      recorder.deliver(due.get(i).event, i == due.size() - 1 ? last : Delivery.ASYNC);
    }
  }
}
