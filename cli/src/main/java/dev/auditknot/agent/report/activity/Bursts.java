package dev.auditknot.agent.report.activity;

import dev.auditknot.agent.report.gather.Top;
import dev.auditknot.agent.report.page.Block;
import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.agent.report.page.Table;
import dev.auditknot.agent.report.page.Tag;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds many refusals of one actor, or of one address, in a short time. */
final class Bursts {
  static final int THRESHOLD = 10;
  static final int MAX_WATCHED = 10_000;
  private static final Duration WINDOW = Duration.ofMinutes(5);

  private record Source(String by, @Nullable String actorType, String id) {}

  private record Moment(long millis, Ref ref) {}

  private record Burst(Source source, long count, Moment first, Moment last) {}

  private static final class Watch {
    final Deque<Moment> recent = new ArrayDeque<>(THRESHOLD);
    @Nullable Burst burst;

    /** How many of the recent refusals came after the burst's last. */
    long since;
  }

  private final Map<Source, Watch> watched = new LinkedHashMap<>(16, 0.75f, true);
  private final Top<Burst> found =
      new Top<>(
          Comparator.comparingLong((Burst burst) -> -burst.count())
              .thenComparingLong(burst -> burst.first().millis())
              .thenComparing(burst -> burst.source().by()));
  private boolean overrun;

  void accept(Call call) {
    if (call.denied() || (call.login() && call.failed())) {
      Moment moment = new Moment(call.millis(), call.ref());
      if (call.actorId() != null) {
        refused(new Source("actor", call.actorType(), call.actorId()), moment);
      } else if (call.loginName() != null) {
        refused(new Source("login_name", null, call.loginName()), moment);
      }
      if (call.address() != null) {
        refused(new Source("address", null, call.address()), moment);
      }
    }
  }

  /** Returns how many bursts there were. */
  long finish() {
    watched.values().forEach(this::end);
    watched.clear();
    return found.total();
  }

  List<Block> blocks() {
    String rule =
        "A burst is "
            + THRESHOLD
            + " or more denials or failed logins within "
            + WINDOW.toMinutes()
            + " minutes, for one actor, for one login name, or from one address. The same records can make a burst of each kind. A burst lasts while that rate holds."
            + (overrun
                ? " Approximate: too many were refused at once to watch them all, so bursts may be missing or too short."
                : "");
    Table table =
        found.table(
            "bursts",
            "Bursts, largest first",
            "by:By|actor_type:Actor type|id:Who|refusals:Refusals|from:From|duration_ms:Length|first:First record|last:Last record",
            burst ->
                Table.row(
                    new Tag(burst.source().by(), burst.source().by().replace('_', ' ')),
                    burst.source().actorType(),
                    burst.source().id(),
                    burst.count(),
                    Instant.ofEpochMilli(burst.first().millis()),
                    Duration.ofMillis(burst.last().millis() - burst.first().millis()).abs(),
                    burst.first().ref(),
                    burst.last().ref()));
    return List.of(new Block.Text(rule), overrun ? table.atLeast(found.total()) : table);
  }

  private void refused(Source source, Moment now) {
    Watch watch = watched.computeIfAbsent(source, key -> new Watch());
    if (watch.recent.size() == THRESHOLD) {
      watch.recent.removeFirst();
    }
    watch.recent.addLast(now);
    watch.since++;
    if (watch.recent.size() == THRESHOLD && watch.recent.stream().allMatch(m -> near(m, now))) {
      Burst burst = watch.burst;
      if (burst != null && watch.since < THRESHOLD) {
        watch.burst = new Burst(source, burst.count() + watch.since, burst.first(), now);
      } else {
        end(watch);
        watch.burst = new Burst(source, THRESHOLD, watch.recent.getFirst(), now);
      }
      watch.since = 0;
    }
    if (watched.size() > MAX_WATCHED) {
      Iterator<Watch> idlest = watched.values().iterator();
      Watch dropped = idlest.next();
      idlest.remove();
      overrun |= near(dropped.recent.getLast(), now);
      end(dropped);
    }
  }

  private void end(Watch watch) {
    if (watch.burst != null) {
      found.add(watch.burst);
    }
  }

  private static boolean near(Moment one, Moment other) {
    return Math.abs(one.millis() - other.millis()) <= WINDOW.toMillis();
  }
}
