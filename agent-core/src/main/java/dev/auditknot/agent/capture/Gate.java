package dev.auditknot.agent.capture;

import dev.auditknot.Delivery;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Ending;
import org.jspecify.annotations.Nullable;

/**
 * Holds back the event of a call until the proxy in front of it has returned, since the proxy may
 * still refuse or fail the call. An exception that the method throws stands, and takes no gate.
 */
final class Gate {
  private final Recorder recorder;
  private @Nullable Gate next;
  private boolean open;
  private @Nullable CallEvent held;
  private Delivery heldDelivery = Delivery.ASYNC;
  private @Nullable Completion awaited;
  private @Nullable Ending verdict;
  private @Nullable Additions additions;

  Gate(Recorder recorder, @Nullable Gate next) {
    this.recorder = recorder;
    this.next = next;
  }

  /** Whether an event would pass straight on to the queue. */
  synchronized boolean isOpen() {
    return open && (next == null || next.isOpen());
  }

  /** The call ends later. If the proxy fails it, no caller will have the result to end it by. */
  synchronized void await(Completion completion) {
    awaited = open ? null : completion;
    if (next != null) {
      next.await(completion);
    }
  }

  void pass(CallEvent event, Delivery delivery) {
    CallEvent due;
    Gate onward;
    synchronized (this) {
      if (!open && held == null) {
        held = event;
        heldDelivery = delivery;
        return;
      }
      due = amended(event);
      onward = next;
    }
    recorder.deliver(due, delivery, onward);
  }

  /**
   * @param ending null unless the proxy has refused or failed the call
   * @param added what the proxy's interceptors have added to the call
   */
  void open(@Nullable Ending ending, @Nullable Additions added) {
    CallEvent event;
    Completion unfinished;
    synchronized (this) {
      open = true;
      verdict = ending;
      additions = added;
      event = held;
      held = null;
      unfinished = awaited;
      awaited = null;
    }
    if (event != null) {
      pass(event, heldDelivery);
    } else if (unfinished != null && ending != null) {
      unfinished.end(ending);
    }
  }

  /** Another attempt follows, so no proxy's answer is about this one. */
  void supersede() {
    synchronized (this) {
      next = null;
    }
    open(null, null);
  }

  /** What the transaction made of a failed commit says more than the proxy's exception does. */
  private CallEvent amended(CallEvent event) {
    Ending own = event.ending();
    boolean undecided = own.isSuccess() || (own.isPending() && own.transaction() == null);
    boolean overruled = verdict != null && (undecided || (verdict.isDenied() && !own.isDenied()));
    CallEvent decided =
        verdict != null && overruled
            ? event.withEnding(verdict.withTransaction(own.transaction()))
            : event;
    return additions == null ? decided : additions.addTo(decided);
  }
}
