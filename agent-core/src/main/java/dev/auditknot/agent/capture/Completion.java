package dev.auditknot.agent.capture;

import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.value.Snapshots;
import java.lang.ref.Reference;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Records the end of one call, once, from whichever thread sees it. Only what can end the call may
 * hold this object: when nothing does, the call counts as abandoned.
 */
public final class Completion {
  private final Recorder recorder;
  private final OpenCalls openCalls;
  private final Call call;
  private final OpenCalls.Ticket ticket;
  private final AtomicBoolean subscribed = new AtomicBoolean();

  Completion(Recorder recorder, OpenCalls openCalls, Call call) {
    this.recorder = recorder;
    this.openCalls = openCalls;
    this.call = call;
    this.ticket = openCalls.add(this, call);
  }

  /**
   * Records the exception, or else the result, which may be {@link Snapshots#ABSENT}. Throws
   * nothing.
   */
  public void complete(@Nullable Object result, @Nullable Throwable thrown) {
    end(false, result, thrown);
  }

  public void cancel() {
    end(true, null, null);
  }

  /**
   * The completion of a subscription. The first is the call itself; each further one does the work
   * again, and so is a call of its own with the same values.
   *
   * @throws RuntimeException the refusal of a strict call
   */
  public Completion subscribe() {
    if (subscribed.compareAndSet(false, true)) {
      return this;
    }
    Call again = call.copy();
    if (!recorder.start(again, recorder.thread())) {
      throw call.method().refusal(Recorder.NOT_WRITTEN);
    }
    return new Completion(recorder, openCalls, again);
  }

  /** Records that nobody will see the end. */
  void giveUp() {
    if (withdraw()) {
      recorder.finishUnobserved(call, Ending.PENDING);
    }
  }

  Call call() {
    return call;
  }

  /** Gives the call up without a record. True unless it has one already. */
  boolean withdraw() {
    try {
      return openCalls.claim(ticket);
    } finally {
      // Else the collector could take the call for abandoned just before it is claimed.
      Reference.reachabilityFence(this);
    }
  }

  private void end(boolean cancelled, @Nullable Object result, @Nullable Throwable thrown) {
    if (!withdraw()) {
      return;
    }
    ThreadState thread = recorder.thread();
    boolean wasCapturing = thread.capturing;
    thread.capturing = true;
    try {
      if (cancelled) {
        recorder.cancel(call);
      } else {
        recorder.finish(call, result, thrown);
      }
    } catch (Throwable e) {
      recorder.countLoss(e.getClass());
    } finally {
      thread.capturing = wasCapturing;
    }
  }
}
