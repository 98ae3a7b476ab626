package dev.auditknot.agent.event;

import dev.auditknot.trail.format.RecordBody;

/** What the ring carries. Once submitted it does not change, and holds nothing that can. */
public interface Event extends RecordBody {
  /**
   * At least the heap that this event keeps alive, for {@code queue.max-bytes}. The same on every
   * call, and cheap: both the caller and the writer ask.
   */
  int weightBytes();
}
