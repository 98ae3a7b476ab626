package dev.auditknot.agent.capture;

import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.QueueOptions;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.warn.Warnings;
import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The calls that have returned and not yet ended. Each gets a record even if it never does: when
 * the collector finds that nothing can end it any more, or else when the JVM stops.
 */
final class OpenCalls {
  /** More than one, so that sweeping outpaces opening; few, so that no caller pays for all. */
  private static final int SWEEP_LIMIT = 4;

  private static final int SHARE_OF_HEAP = 16;

  /** The call, its ticket and its completion, and the listener that the result holds. */
  private static final int OWN_BYTES = 512;

  private final Recorder recorder;
  private final Warnings warnings;
  private final long maxBytes;
  private final AtomicLong bytes = new AtomicLong();
  private final Set<Ticket> open = ConcurrentHashMap.newKeySet();
  private final ReferenceQueue<Completion> unreachable = new ReferenceQueue<>();

  /** Whoever takes it out of the set records its call. */
  static final class Ticket extends PhantomReference<Completion> {
    private final Call call;
    private final int weightBytes;

    private Ticket(
        Completion completion, Call call, int weightBytes, ReferenceQueue<Completion> queue) {
      super(completion, queue);
      this.call = call;
      this.weightBytes = weightBytes;
    }
  }

  OpenCalls(Options options, Recorder recorder, Warnings warnings) {
    this.recorder = recorder;
    this.warnings = warnings;
    maxBytes =
        options
            .get(QueueOptions.OPEN_CALLS_MAX_BYTES)
            .orElse(Runtime.getRuntime().maxMemory() / SHARE_OF_HEAP);
  }

  /** Null if there is no room; the call has then been recorded as pending. */
  @Nullable Ticket add(Completion completion, Call call) {
    sweep(SWEEP_LIMIT);
    int weightBytes =
        OWN_BYTES + call.event(Ending.PENDING, call.values(), CallEvent.NO_DURATION).weightBytes();
    if (bytes.addAndGet(weightBytes) > maxBytes) {
      bytes.addAndGet(-weightBytes);
      warnings.limited(
          "open calls",
          "too many calls are waiting for their results, so further ones are recorded as pending; raise "
              + QueueOptions.OPEN_CALLS_MAX_BYTES
              + " if the heap has room");
      recorder.finishUnobserved(call, Ending.PENDING);
      return null;
    }
    Ticket ticket = new Ticket(completion, call, weightBytes, unreachable);
    open.add(ticket);
    return ticket;
  }

  /** True for the first to ask. */
  boolean claim(Ticket ticket) {
    ticket.clear();
    boolean first = open.remove(ticket);
    if (first) {
      bytes.addAndGet(-ticket.weightBytes);
    }
    return first;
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
