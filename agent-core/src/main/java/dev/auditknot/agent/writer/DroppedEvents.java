package dev.auditknot.agent.writer;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Counts dropped events, from any thread, until the writer takes them for gap records. */
final class DroppedEvents {
  private final Map<Gap.Reason, Gap> unreported = new EnumMap<>(Gap.Reason.class);
  private long dropped;
  private volatile boolean any;

  /** Counts events as dropped. */
  synchronized void add(Gap gap) {
    report(gap);
    dropped += gap.count();
  }

  void add(Gap.Reason reason, long eventMillis) {
    add(new Gap(reason, 1, eventMillis, eventMillis));
  }

  /** Asks for a gap record, for events that are not to be counted again. */
  synchronized void report(Gap gap) {
    Gap earlier = unreported.get(gap.reason());
    unreported.put(gap.reason(), earlier == null ? gap : earlier.plus(gap));
    any = true;
  }

  boolean hasUnreported() {
    return any;
  }

  synchronized List<Gap> takeUnreported() {
    List<Gap> gaps = List.copyOf(unreported.values());
    unreported.clear();
    any = false;
    return gaps;
  }

  synchronized long dropped() {
    return dropped;
  }
}
