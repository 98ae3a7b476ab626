package dev.auditknot.agent.capture;

import dev.auditknot.agent.capture.OutcomeResult.Settled;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.event.TransactionEnd;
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
  private final Results results;
  private final Call call;

  /** Null if there was no room for it, so that it has been recorded as pending. */
  private final OpenCalls.@Nullable Ticket ticket;

  private final AtomicBoolean subscribed = new AtomicBoolean();
  private volatile boolean staged;
  private volatile boolean ended;

  Completion(Recorder recorder, Results results, Call call) {
    this.recorder = recorder;
    this.results = results;
    this.call = call;
    this.ticket = results.openCalls.add(this, call);
    if (call.gate != null) {
      call.gate.await(this);
    }
  }

  /**
   * Records the exception, or else the result, which may be {@link Snapshots#ABSENT}. Throws
   * nothing.
   */
  public void complete(@Nullable Object result, @Nullable Throwable thrown) {
    end(null, result, thrown);
  }

  /** Records an ending that has no exception and no result. */
  public void end(Ending ending) {
    end(ending, Snapshots.ABSENT, null);
  }

  public void cancel() {
    end(Ending.CANCELLED);
  }

  /**
   * This thread does the call's work, until it runs the result. So the transactions that it uses
   * count for the call, and audited code that it reaches behind a proxy is the same call.
   */
  public Runnable resume() {
    return resume(true);
  }

  /**
   * Runs the code that sets a subscription's work off.
   *
   * @param single whether the subscriber does nothing until the work has ended
   */
  public void start(Runnable subscription, boolean single) {
    Runnable leave = resume(single);
    try {
      subscription.run();
    } finally {
      leave.run();
      if (call.proxy != null && !staged) {
        call.proxy.loseSight();
      }
    }
  }

  /**
   * The call's work is done in stages, each of which has it among its {@link Stage#enclosing}.
   *
   * @param transaction the one that is open as the work begins
   */
  public void stageIn(@Nullable Transaction transaction) {
    staged = true;
    if (call.joined != null && transaction != null) {
      call.joined.stayIn(transaction);
    }
  }

  /** A transaction has begun in one of those stages. */
  public void contain(Transaction begun) {
    if (call.joined != null && !begun.readOnly) {
      call.joined.use(begun, begun.countUse());
    }
  }

  /** Some of the work in those stages has this end, whatever becomes of the rest. */
  public void add(TransactionEnd end) {
    if (call.joined != null) {
      call.joined.add(end);
    }
  }

  /** Whether the call still awaits its end. */
  public boolean isOpen() {
    return isFollowed() && !ended;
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
    again.pendingSeq = 0;
    again.joined = call.joined == null ? null : new Joined(null);
    again.proxy = call.proxy == null ? null : new ProxyCall(recorder, call.gate);
    if (!recorder.start(again, recorder.thread())) {
      throw call.method().refusal(Recorder.NOT_WRITTEN);
    }
    return new Completion(recorder, results, again);
  }

  /** The method has returned, and the rest of its work is done where this thread cannot see it. */
  void goOnElsewhere() {
    if (call.joined != null) {
      call.joined.workElsewhere();
    }
    if (call.proxy != null && call.method().plan.hasCallback()) {
      call.proxy.loseSight();
    }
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

  boolean isFollowed() {
    return ticket != null;
  }

  /** Gives the call up without a record. True unless it has one already. */
  boolean withdraw() {
    try {
      return ticket != null && results.openCalls.claim(ticket);
    } finally {
      // Else the collector could take the call for abandoned just before it is claimed.
      Reference.reachabilityFence(this);
    }
  }

  private Runnable resume(boolean ownsWork) {
    ThreadState thread = recorder.thread();
    Call part = thread.pushPart(call.method(), null);
    part.delegated = true;
    part.joined = ownsWork ? call.joined : null;
    part.proxy = isFollowed() ? call.proxy : null;
    part.pendingSeq = call.pendingSeq;
    return () -> {
      if (thread.unwindTo(part, recorder)) {
        thread.leave(part, null, recorder);
      }
    };
  }

  private void end(@Nullable Ending ending, @Nullable Object result, @Nullable Throwable thrown) {
    if (!withdraw()) {
      return;
    }
    ended = true;
    ThreadState thread = recorder.thread();
    boolean wasCapturing = thread.capturing;
    thread.capturing = true;
    try {
      if (call.proxy == null || call.proxy.close(call, thrown)) {
        record(ending, result, thrown);
      }
    } catch (Throwable e) {
      recorder.countLoss(e.getClass());
    } finally {
      thread.capturing = wasCapturing;
    }
  }

  private void record(
      @Nullable Ending ending, @Nullable Object result, @Nullable Throwable thrown) {
    Settled settled =
        thrown != null
            ? Settled.thrown(thrown)
            : ending != null ? new Settled(result, null, ending) : results.settle(result);
    recorder.finish(call, settled.value(), settled.thrown(), settled.ending());
  }
}
