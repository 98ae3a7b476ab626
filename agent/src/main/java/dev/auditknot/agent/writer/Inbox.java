package dev.auditknot.agent.writer;

import dev.auditknot.trail.format.SystemRecord;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * All that other threads share with the writer.
 *
 * <p>Fields and not methods hold the capture failures, as they are counted with the stack used up.
 */
final class Inbox {
  final Ring ring;
  final Pulse pulse;
  final Losses losses = new Losses();

  /** The agent's own records. They bypass the ring, and there is at most a few for each class. */
  final Queue<SystemRecord> notes = new ConcurrentLinkedQueue<>();

  /** Guarded by this object's monitor. */
  long captureFailures;

  /** Events in the trail, and events that the writer has taken and not yet written. Its to set. */
  volatile long written;

  volatile long inHand;

  Inbox(WriterSettings settings) {
    ring = new Ring(settings.capacity(), settings.maxBytes());
    pulse = new Pulse(settings.maxWaitNanos());
  }

  /** Moves the capture failures so far to the losses. */
  synchronized void collectCaptureFailures(long nowMillis) {
    if (captureFailures > 0) {
      losses.add(new Gap(Gap.Reason.CAPTURE_FAILED, captureFailures, nowMillis, nowMillis));
      captureFailures = 0;
    }
  }

  synchronized long dropped() {
    return losses.dropped() + captureFailures;
  }

  long queued() {
    return ring.size() + inHand;
  }

  boolean hasRecords() {
    return !ring.isEmpty() || !notes.isEmpty();
  }
}
