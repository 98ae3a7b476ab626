package dev.auditknot.agent.writer;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.event.Event;
import dev.auditknot.trail.format.JsonBuffer;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** An event whose caller waits for the disk, or with no event, a caller that waits for the rest. */
final class SyncTicket implements Event {
  static final long WAITING = -1;
  static final long NOT_DURABLE = 0;

  private static final int OWN_BYTES = 128;

  private final @Nullable Event event;
  private final @Nullable LongFunction<Event> refusal;
  private final Thread caller = Thread.currentThread();

  /** Set once, by the writer or by a caller that gives up: a seq, or {@link #NOT_DURABLE}. */
  private final AtomicLong result = new AtomicLong(WAITING);

  SyncTicket(@Nullable Event event, @Nullable LongFunction<Event> refusal) {
    this.event = event;
    this.refusal = refusal;
  }

  boolean hasEvent() {
    return event != null;
  }

  long result() {
    return result.get();
  }

  /**
   * The caller's: stops waiting, and returns the result, which may have come at the last moment.
   */
  long giveUp() {
    result.compareAndSet(WAITING, NOT_DURABLE);
    return result.get();
  }

  /** The writer's: there will be no record. */
  void fail() {
    decide(NOT_DURABLE);
  }

  /**
   * The writer's: the record is synced.
   *
   * @param trusted whether a strict call may run on the strength of this output
   * @return the outcome to record, if this was a strict call and it is refused
   */
  @Nullable Event complete(long seq, boolean trusted) {
    decide(refusal == null || trusted ? seq : NOT_DURABLE);
    return refusal != null && result.get() == NOT_DURABLE ? refusal.apply(seq) : null;
  }

  @Override
  public int weightBytes() {
    return OWN_BYTES + (event == null ? 0 : event.weightBytes());
  }

  @Override
  public long timestampMillis() {
    return requireNonNull(event).timestampMillis();
  }

  @Override
  public void writeFields(JsonBuffer out) {
    requireNonNull(event).writeFields(out);
  }

  private void decide(long outcome) {
    if (result.compareAndSet(WAITING, outcome)) {
      LockSupport.unpark(caller);
    }
  }
}
