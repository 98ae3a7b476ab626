package dev.auditknot.agent.history;

import dev.auditknot.agent.report.coverage.Outages;
import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.TrailReport;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The times in which a service's events are not in the trail, whatever they were about. */
final class BlindSpots {
  private static final int MAX_GAPS = 10_000;

  private record Gap(long count, Hole hole) {}

  private final Outages outages = new Outages();
  private final Map<String, List<Gap>> gaps = new HashMap<>();

  /** The times of each stream's first and last record that was read. */
  private final Map<String, long[]> spans = new HashMap<>();

  private List<StreamReport> streams = List.of();
  private int gapCount;
  private long newestMillis = Long.MIN_VALUE;

  void accept(Entry entry) {
    outages.accept(entry);
    long[] span =
        spans.computeIfAbsent(
            entry.ref().stream(), id -> new long[] {entry.millis(), entry.millis()});
    span[1] = Math.max(span[1], entry.millis());
    newestMillis = Math.max(newestMillis, entry.millis());
    if (entry.system() == SystemAction.GAP) {
      addGap(entry);
    }
  }

  void finish(TrailReport report) {
    outages.finish(report);
    streams = report.streams();
  }

  long newestMillis() {
    return newestMillis;
  }

  /** The holes that touch the period, in the order in which they begin. */
  List<Hole> holes(Set<String> services, long fromMillis, long toMillis) {
    if (streams.stream().anyMatch(stream -> stream.hasNote(Note.Kind.EXCERPT))) {
      // It lacks the records that show when the agent ran.
      return List.of(
          new Hole(
              Hole.Kind.UNREAD,
              fromMillis,
              toMillis,
              "This is an export of chosen records. Others about the resource may have been left out.",
              null));
    }
    List<Hole> holes = new ArrayList<>();
    for (String service : services) {
      gaps.getOrDefault(service, List.of()).forEach(gap -> holes.add(gap.hole()));
      for (Outages.Outage outage : outages.of(service, fromMillis, toMillis)) {
        // What was not read has a hole of its own.
        if (!outage.unread()) {
          String text =
              "No agent of "
                  + service
                  + " is shown running, so a change would have left no record. "
                  + outage.cause()
                  + ".";
          holes.add(
              new Hole(
                  Hole.Kind.NO_AGENT,
                  outage.fromMillis(),
                  outage.toMillis(),
                  text,
                  outage.before()));
        }
      }
      long overlooked = outages.overlookedMillis(service);
      if (overlooked > 0) {
        String text =
            service
                + " restarted too often to list each time of up to "
                + Note.count(overlooked / 1000, "second")
                + " with no agent.";
        holes.add(new Hole(Hole.Kind.NO_AGENT, fromMillis, toMillis, text, null));
      }
    }
    for (StreamReport stream : streams) {
      if (stream.service().isEmpty() || services.contains(stream.service())) {
        addUnread(stream, fromMillis, toMillis, holes);
      }
    }
    holes.removeIf(hole -> hole.toMillis() < fromMillis || hole.fromMillis() > toMillis);
    holes.sort(Comparator.comparingLong(Hole::fromMillis));
    return holes;
  }

  private void addUnread(StreamReport stream, long fromMillis, long toMillis, List<Hole> holes) {
    long[] span = spans.get(stream.stream());
    String name = "Stream " + stream.stream();
    if (stream.broken() != null) {
      long from = span == null ? fromMillis : Math.min(Math.max(fromMillis, span[1]), toMillis);
      holes.add(
          new Hole(
              Hole.Kind.UNREAD,
              from,
              toMillis,
              name + " is broken. Its records are not proven, and later ones were not read.",
              null));
    }
    if (stream.hasNote(Note.Kind.ENCRYPTED)) {
      holes.add(
          new Hole(
              Hole.Kind.UNREAD,
              fromMillis,
              toMillis,
              name + " has encrypted segments, which were not read. Give --decrypt.",
              null));
    } else if (stream.firstSeq() > 1 && (span == null || span[0] > fromMillis)) {
      holes.add(
          new Hole(
              Hole.Kind.UNREAD,
              fromMillis,
              span == null ? toMillis : span[0],
              name + " lacks its earlier records: they were pruned, or are not in this file.",
              null));
    }
  }

  /** Past the bound, a service's last gap takes in the later ones. */
  private void addGap(Entry entry) {
    List<Gap> own = gaps.computeIfAbsent(entry.service(), service -> new ArrayList<>());
    long count = entry.number("detail.count");
    long from = entry.time("detail.from_ts");
    long to = entry.time("detail.to_ts");
    String reason = entry.clipped("detail.reason");
    if (gapCount++ >= MAX_GAPS && !own.isEmpty()) {
      Gap last = own.remove(own.size() - 1);
      count += last.count();
      from = Math.min(from, last.hole().fromMillis());
      to = Math.max(to, last.hole().toMillis());
      reason = "in several gaps";
    }
    String text =
        "The trail lacks "
            + Note.count(count, "event")
            + " of "
            + Entry.clip(entry.service())
            + " ("
            + reason
            + "), which may have been about it.";
    own.add(new Gap(count, new Hole(Hole.Kind.DROPPED_EVENTS, from, to, text, entry.ref())));
  }
}
