package dev.auditknot.agent.writer;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Which events lie at which seq in the active segment, so that when the file system takes records
 * back, the exact number is counted. The writer's thread owns it.
 */
final class EventPositions {
  /** Events at consecutive seqs. */
  private static final class Run {
    long lastSeq;
    long count;
    long fromMillis = Long.MAX_VALUE;
    long toMillis = Long.MIN_VALUE;
  }

  private final Deque<Run> runs = new ArrayDeque<>();
  private long events;

  /** How many events were written and not taken back. */
  long events() {
    return events;
  }

  void add(long seq, long millis) {
    Run run = runs.peekLast();
    if (run == null || run.lastSeq != seq - 1) {
      run = new Run();
      runs.addLast(run);
    }
    run.lastSeq = seq;
    run.count++;
    run.fromMillis = Math.min(run.fromMillis, millis);
    run.toMillis = Math.max(run.toMillis, millis);
    events++;
  }

  /** Forgets the events below the seq: they can no longer be taken back. */
  void forgetBelow(long seq) {
    while (!runs.isEmpty() && runs.getFirst().lastSeq < seq) {
      runs.removeFirst();
    }
  }

  /** Takes back the events after the seq, and returns them as a gap, whose count may be zero. */
  Gap takeBackAfter(long seq, Gap.Reason reason) {
    Gap gap = new Gap(reason, 0, Long.MAX_VALUE, Long.MIN_VALUE);
    while (!runs.isEmpty() && runs.getLast().lastSeq > seq) {
      Run run = runs.getLast();
      long count = Math.min(run.count, run.lastSeq - seq);
      gap = gap.plus(new Gap(reason, count, run.fromMillis, run.toMillis));
      run.count -= count;
      run.lastSeq -= count;
      if (run.count == 0) {
        runs.removeLast();
      }
    }
    events -= gap.count();
    return gap;
  }
}
