package dev.auditknot.agent.writer;

import dev.auditknot.agent.event.Event;
import dev.auditknot.agent.process.RunningTime;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/** The lock-free queue from any thread to the writer, bounded by count and by bytes. */
final class Ring {
  /** Stands in a slot that a caller claimed and could not fill. */
  private static final Object HOLE = new Object();

  private static final long HOLE_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Slots slots;
  private final int capacity;

  // A ring full of events up to freeBytes takes half the limit. So only heavier ones are counted,
  // against the rest, and the usual call pays for one atomic operation and not two.
  private final int freeBytes;
  private final long heavyLimitBytes;
  private final AtomicLong heavyBytes = new AtomicLong();

  private int brokenOffers;
  private long brokenOfferBytes;
  private long holeIndex = -1;
  private final RunningTime holeAge = new RunningTime(0);

  Ring(int capacity, long maxBytes) {
    this.slots = new Slots(Math.max(2, capacity));
    this.capacity = capacity;
    freeBytes = (int) Math.min(Integer.MAX_VALUE, maxBytes / 2 / capacity);
    heavyLimitBytes = maxBytes - (long) freeBytes * capacity;
  }

  /** False if the ring is full. An event over the whole limit is let in alone. */
  boolean offer(Event event) {
    int weight = countedBytes(event);
    if (weight > 0) {
      long before = heavyBytes.getAndAdd(weight);
      if (before > 0 && before + weight > heavyLimitBytes) {
        heavyBytes.getAndAdd(-weight);
        return false;
      }
    }
    boolean accepted;
    try {
      accepted = slots.offerIfBelowThreshold(event, capacity);
    } catch (StackOverflowError e) {
      // A monitor needs no stack. The overflow may have come between claiming and filling a slot.
      synchronized (this) {
        brokenOffers++;
        brokenOfferBytes += weight;
      }
      throw e;
    }
    if (!accepted && weight > 0) {
      heavyBytes.getAndAdd(-weight);
    }
    return accepted;
  }

  /** The writer's. Null does not prove the ring empty: a slot may be claimed and not yet filled. */
  @Nullable Event poll() {
    Object next = slots.relaxedPoll();
    return next == HOLE ? poll() : (Event) next;
  }

  /** The writer's: it no longer holds an event that it polled. */
  void release(Event event) {
    int weight = countedBytes(event);
    if (weight > 0) {
      heavyBytes.getAndAdd(-weight);
    }
  }

  /** The writer's, when it found nothing: steps over a slot that will never be filled. */
  synchronized void mendHole(long nowNanos) {
    heavyBytes.getAndAdd(-brokenOfferBytes);
    brokenOfferBytes = 0;
    if (brokenOffers == 0 || isEmpty()) {
      return;
    }
    if (holeIndex != slots.currentConsumerIndex()) {
      holeIndex = slots.currentConsumerIndex();
      holeAge.restart(nowNanos);
    } else if (holeAge.elapsedNanos(nowNanos) > HOLE_PATIENCE_NANOS && slots.fill(holeIndex)) {
      brokenOffers--;
    }
  }

  boolean isEmpty() {
    return slots.isEmpty();
  }

  boolean isHalfFull() {
    return slots.size() > capacity / 2 || heavyBytes.get() > heavyLimitBytes / 2;
  }

  int size() {
    return slots.size();
  }

  /** How many events were ever offered. */
  long offered() {
    return slots.currentProducerIndex();
  }

  long polled() {
    return slots.currentConsumerIndex();
  }

  private int countedBytes(Event event) {
    int weight = event.weightBytes();
    return weight > freeBytes ? weight : 0;
  }

  /** The atomic variant, since the one that uses {@code Unsafe} makes JDK 25 print a warning. */
  private static final class Slots extends MpscAtomicArrayQueue<Object> {
    Slots(int capacity) {
      super(capacity);
    }

    boolean fill(long index) {
      return buffer.compareAndSet((int) (index & mask), null, HOLE);
    }
  }
}
