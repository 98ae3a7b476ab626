package dev.auditknot.agent.history;

import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.gather.Scope;
import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.trail.query.Cursor;
import dev.auditknot.trail.query.Filter;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The part of a history that is shown. A history's order need not be that of seq, so the cursor
 * holds each stream's last record that was shown, and the next page begins behind all of those.
 */
public final class HistoryPage {
  private final Filter shown;
  private final Scope times;
  private final Cursor after;

  /** The cursor's records that the replay has yet to pass. */
  private final Set<String> ahead = new HashSet<>();

  private final Map<String, Long> given = new TreeMap<>();
  private boolean more;

  public HistoryPage(Filter shown, @Nullable Instant since, @Nullable Instant until, Cursor after) {
    this.shown = shown;
    this.times = new Scope(since, until, null);
    this.after = after;
  }

  /** Takes each record of the history, before the replay. */
  public void notice(Entry entry) {
    if (entry.ref().seq() == after.seq(entry.ref().stream())
        && !entry.outcome().equals("pending")
        && !Statements.isOne(entry)) {
      ahead.add(entry.ref().stream());
    }
  }

  /** Holes are given whatever the filters say, if they touch the times. */
  public void give(History history, long limit, Predicate<Step> steps, Consumer<Hole> holes) {
    Set<String> found = Set.copyOf(ahead);
    // As in the reports, a period that was asked for reaches past the trail's end.
    boolean asked = times.since() != null || times.until() != null;
    history.replay(
        asked ? Math.min(times.untilMillis(), System.currentTimeMillis()) : Long.MIN_VALUE,
        new History.Listener() {
          private long room = limit;

          @Override
          public boolean step(Step step) {
            Ref ref = step.entry().ref();
            long seq = after.seq(ref.stream());
            boolean old =
                found.contains(ref.stream()) ? ahead.contains(ref.stream()) : ref.seq() <= seq;
            if (ref.seq() == seq) {
              ahead.remove(ref.stream());
            }
            if (old || !shown.test(step.record())) {
              return true;
            }
            more = room-- <= 0;
            if (!more) {
              given.put(ref.stream(), ref.seq());
            }
            return !more && steps.test(step);
          }

          @Override
          public void hole(Hole hole) {
            if (ahead.isEmpty() && times.overlaps(hole.fromMillis(), hole.toMillis())) {
              more |= room <= 0;
              if (!more) {
                holes.accept(hole);
              }
            }
          }
        });
  }

  public boolean more() {
    return more;
  }

  public Cursor next() {
    return after.with(given);
  }
}
