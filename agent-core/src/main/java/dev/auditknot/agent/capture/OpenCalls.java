package dev.auditknot.agent.capture;

import dev.auditknot.agent.event.Ending;
import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The calls that have returned and not yet ended. Each gets a record even if it never does: when
 * the collector finds that nothing can end it any more, or else when the JVM stops.
 */
final class OpenCalls {
  /** More than one, so that sweeping outpaces opening; few, so that no caller pays for all. */
  private static final int SWEEP_LIMIT = 4;

  private final Recorder recorder;
  private final Set<Ticket> open = ConcurrentHashMap.newKeySet();
  private final ReferenceQueue<Completion> unreachable = new ReferenceQueue<>();

  /** Whoever takes it out of the set records its call. */
  static final class Ticket extends PhantomReference<Completion> {
    private final Call call;

    private Ticket(Completion completion, Call call, ReferenceQueue<Completion> queue) {
      super(completion, queue);
      this.call = call;
    }
  }

  OpenCalls(Recorder recorder) {
    this.recorder = recorder;
  }

  Ticket add(Completion completion, Call call) {
    sweep(SWEEP_LIMIT);
    Ticket ticket = new Ticket(completion, call, unreachable);
    open.add(ticket);
    return ticket;
  }

  /** True for the first to ask. */
  boolean claim(Ticket ticket) {
    ticket.clear();
    return open.remove(ticket);
  }

  /** Leaves the calls open, so that one which still ends in time gets its outcome as well. */
  void recordUnfinished() {
    sweep(Integer.MAX_VALUE);
    for (Ticket ticket : open) {
      recorder.finishUnobserved(ticket.call, Ending.PENDING);
    }
  }

  private void sweep(int limit) {
    for (int i = 0; i < limit && unreachable.poll() instanceof Ticket ticket; i++) {
      if (claim(ticket)) {
        recorder.finishUnobserved(ticket.call, Ending.ABANDONED);
      }
    }
  }
}
