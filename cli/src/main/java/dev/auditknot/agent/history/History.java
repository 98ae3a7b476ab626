package dev.auditknot.agent.history;

import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.gather.HeldRecords;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Trail;
import dev.auditknot.trail.verify.TrailReport;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Reads a trail once for one resource, and then replays what it has kept. Only the trail's end
 * tells the resource's tables, the times with no agent, and how each transaction ended.
 */
public final class History {
  /** Takes a history in its order. */
  interface Listener {
    /** False stops the replay. */
    boolean step(Step step);

    void hole(Hole hole);
  }

  /** A statement may be merged ahead of a record that came before it on another host. */
  private static final int MAX_EARLY_STATEMENTS = 32;

  private static final int MAX_NAMES = 100;
  private static final String TRANSACTION_END = "transaction.end";

  private final Filter own;
  private final Filter ofServices;
  private final HeldRecords held;
  private final LateOutcomes lateOutcomes = new LateOutcomes();
  private final Statements statements = new Statements();
  private final BlindSpots blindSpots = new BlindSpots();
  private final Deque<Entry> early = new ArrayDeque<>();
  private final Set<String> services = new TreeSet<>();
  private final Set<String> tenants = new TreeSet<>();
  private long firstMillis = Long.MAX_VALUE;
  private boolean overflowed;

  /**
   * @param own selects the resource's records
   * @param ofServices selects those of the services whose statements count
   */
  public History(Filter own, Filter ofServices, HeldRecords held) {
    this.own = own;
    this.ofServices = ofServices;
    this.held = held;
  }

  /**
   * @param reader is shown each record that the replay may give
   */
  public TrailReport read(Trail trail, Consumer<Entry> reader) throws IOException {
    Filter wanted =
        own.or(ofServices.action("sql.*", TRANSACTION_END))
            .or(Filter.ALL.withSystem().action(SystemAction.PREFIX + "*"));
    TrailReport report = trail.query(wanted, record -> accept(Entry.of(record), reader));
    blindSpots.finish(report);
    return report;
  }

  public boolean isEmpty() {
    return services.isEmpty();
  }

  /** After the replay. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (tenants.size() > 1) {
      warnings.add(
          "the records are of several tenants ("
              + String.join(", ", tenants)
              + "); if each has a resource of this name, give --tenant");
    }
    if (overflowed) {
      warnings.add(
          "the resource has too many or too long values to keep; some are left out of its state, and were not held against the next change");
    }
    return warnings;
  }

  private void accept(Entry entry, Consumer<Entry> reader) {
    if (entry.isOfLog()) {
      return;
    }
    blindSpots.accept(entry);
    if (isOwn(entry)) {
      firstMillis = Math.min(firstMillis, entry.millis());
      services.add(entry.service());
      String tenant = entry.clipped("tenant");
      if (tenant != null && tenants.size() < MAX_NAMES) {
        tenants.add(tenant);
      }
      statements.learnTables(entry);
      keep(entry, reader);
      while (!early.isEmpty()) {
        keep(early.remove(), reader);
      }
    } else if (entry.action().equals(TRANSACTION_END)) {
      lateOutcomes.end(entry);
    } else if (!isEmpty()) {
      keep(entry, reader);
    } else if (Statements.isOne(entry) && early.add(entry) && early.size() > MAX_EARLY_STATEMENTS) {
      early.remove();
    }
  }

  private boolean isOwn(Entry entry) {
    return own.test(entry.record());
  }

  private void keep(Entry entry, Consumer<Entry> reader) {
    if (entry.millis() >= firstMillis || !Statements.isOne(entry)) {
      lateOutcomes.await(entry);
      held.add(entry);
      reader.accept(entry);
    }
  }

  /**
   * @param throughMillis holes are looked for up to this time, or to the trail's end if that is
   *     later
   */
  void replay(long throughMillis, Listener listener) {
    if (isEmpty()) {
      return;
    }
    long end = Math.max(throughMillis, blindSpots.newestMillis());
    Deque<Hole> blind = new ArrayDeque<>(blindSpots.holes(services, firstMillis, end));
    State state = new State();
    EffectOrder order = new EffectOrder(steps());
    boolean wanted = true;
    for (Step step; wanted && (step = order.next(state)) != null; ) {
      boolean ofResource = isOwn(step.entry());
      if (!ofResource && Statements.isOne(step.entry())) {
        statements.accept(step, state, services.contains(step.entry().service()));
      } else if (ofResource) {
        holesBefore(step.entry().millis(), blind, listener);
        wanted = give(step, state, listener);
      } else if (services.contains(step.entry().service())) {
        wanted = listener.step(step);
      }
    }
    if (wanted) {
      holesBefore(Long.MAX_VALUE, blind, listener);
    }
    overflowed = state.overflowed;
  }

  private Iterator<Step> steps() {
    // A record was written after the checkpoint before it, however early its call began.
    Map<String, Long> checkpoints = new HashMap<>();
    return held.read()
        .filter(entry -> !lateOutcomes.isSettled(entry))
        .map(
            entry -> {
              if (entry.system() == SystemAction.CHECKPOINT) {
                checkpoints.put(entry.ref().stream(), entry.millis());
              }
              long ended = entry.millis() + entry.number("duration_us") / 1000;
              return lateOutcomes.step(
                  entry, Math.max(ended, checkpoints.getOrDefault(entry.ref().stream(), ended)));
            })
        .iterator();
  }

  private void holesBefore(long millis, Deque<Hole> blind, Listener listener) {
    List<Hole> holes = new ArrayList<>(statements.take());
    while (!blind.isEmpty() && blind.peek().fromMillis() < millis) {
      holes.add(blind.remove());
    }
    holes.sort(Comparator.comparingLong(Hole::fromMillis));
    holes.forEach(listener::hole);
  }

  private static boolean give(Step step, State state, Listener listener) {
    boolean counts =
        step.writes() && (step.result().tookEffect() || step.result() == Result.UNKNOWN);
    if (counts && step.result().tookEffect()) {
      state.surprises(step).forEach(listener::hole);
    }
    boolean wanted = listener.step(step);
    if (counts) {
      state.apply(step);
      if (step.record().isErased()) {
        listener.hole(
            Hole.at(
                Hole.Kind.ERASED,
                step,
                "This record was erased, and any changes that it listed with it."));
      } else if (step.hidesChanges()) {
        listener.hole(
            Hole.at(Hole.Kind.CHANGES_CUT, step, "This record had no room for all its changes."));
      }
    }
    return wanted;
  }
}
