package dev.auditknot.agent.history;

import dev.auditknot.agent.report.gather.Entry;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Puts the records of one resource into the order in which they took effect. They come merged by
 * {@code ts}, but that is when a call began, and the clocks of two hosts differ. So where a record
 * does not fit the state, and one that ran at the same time does, that one goes first.
 */
final class EffectOrder {
  private static final int MAX_WAITING = 32;
  private static final long CLOCK_SKEW_MILLIS = 2000;

  private final Iterator<Step> steps;
  private final List<Step> waiting = new ArrayList<>();

  EffectOrder(Iterator<Step> steps) {
    this.steps = steps;
  }

  /** Null at the end. */
  @Nullable Step next(State state) {
    if (!fill(1)) {
      return null;
    }
    Step first = waiting.get(0);
    if (!state.fits(first)) {
      for (int i = 1; i < MAX_WAITING && fill(i + 1); i++) {
        Step other = waiting.get(i);
        if (overlap(first, other) && state.fits(other) && explains(other, first)) {
          return waiting
              .remove(i)
              .noting("Its values place it before a change that ran at about the same time.");
        }
      }
    }
    return waiting.remove(0);
  }

  private boolean fill(int count) {
    while (waiting.size() < count && steps.hasNext()) {
      waiting.add(steps.next());
    }
    return waiting.size() >= count;
  }

  private static boolean overlap(Step first, Step other) {
    Entry one = first.entry();
    long skew = one.ref().stream().equals(other.entry().ref().stream()) ? 0 : CLOCK_SKEW_MILLIS;
    return other.entry().millis() < one.millis() + one.number("duration_us") / 1000 + skew;
  }

  /** Whether the earlier step could have left the values that the later one found. */
  private static boolean explains(Step earlier, Step later) {
    if (!earlier.result().tookEffect() || !earlier.writes()) {
      return false;
    } else if (earlier.creates() || earlier.deletes()) {
      return earlier.creates() ? !later.creates() : later.creates();
    }
    Set<String> fields = new HashSet<>();
    later.record().changes().forEach(change -> fields.add(change.field()));
    return !later.creates()
        && earlier.record().changes().stream().anyMatch(change -> fields.contains(change.field()));
  }
}
