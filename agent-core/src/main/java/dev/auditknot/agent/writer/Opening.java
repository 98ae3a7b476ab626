package dev.auditknot.agent.writer;

import dev.auditknot.trail.write.Clocks;
import dev.auditknot.trail.write.OpeningProgress;

/** One attempt to open a stream: each step is progress, and nobody is kept waiting for long. */
final class Opening implements OpeningProgress {
  private final Inbox inbox;
  private final Clocks clocks;
  private final long startNanos;

  Opening(Inbox inbox, Clocks clocks) {
    this.inbox = inbox;
    this.clocks = clocks;
    startNanos = clocks.nanos();
  }

  @Override
  public void stepped() {
    inbox.writerState.stepped();
  }

  /** By the steady clock, pauses and all: giving up loses nothing, and whoever waits feels them. */
  @Override
  public boolean isOverdue() {
    return clocks.nanos() - startNanos > inbox.resumeNanos
        && (inbox.writerState.wasAwaited() || inbox.ring.isHalfFull());
  }
}
