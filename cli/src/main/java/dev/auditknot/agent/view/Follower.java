package dev.auditknot.agent.view;

import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Tail;
import dev.auditknot.trail.query.TrailRecord;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/** Sends matches as they are written, and again once a signature covers them. */
final class Follower {
  private static final long POLL_MILLIS = 400;
  private static final int MAX_UNSIGNED = 500;
  private static final Filter SIGNED =
      Filter.ALL.withSystem().action("auditknot.checkpoint", "auditknot.stop", "auditknot.start");

  private final Filter filter;
  private final Marks marks;
  private final Reply reply;
  private final Deque<TrailRecord> unsigned = new ArrayDeque<>();

  /** Of the current round. */
  private final Deque<TrailRecord> fresh = new ArrayDeque<>();

  private final Map<String, TrailRecord> signatures = new HashMap<>();
  private boolean cut;
  private boolean begun;

  Follower(Filter filter, BackgroundCheck check, Reply reply) {
    this.filter = filter;
    this.reply = reply;
    marks = new Marks(check, List.of());
  }

  /** Until the reader leaves. */
  void follow(ViewedTrail trail) throws IOException, InterruptedException {
    try (Tail tail = trail.read(reply.meter).follow(filter.or(SIGNED), Search.PAGE)) {
      while (!reply.meter.isCancelled()) {
        marks.add(tail.poll(this::accept));
        signatures.values().forEach(marks::signed);
        signatures.clear();
        send();
        Thread.sleep(POLL_MILLIS);
      }
    }
  }

  private void accept(TrailRecord record) {
    if (record.isSystem() && record.text("sig") != null) {
      signatures.put(record.stream(), record);
    }
    if (filter.test(record) && fresh.add(record) && fresh.size() > Search.PAGE) {
      fresh.remove();
      cut = true;
    }
  }

  private void send() {
    List<TrailRecord> settled =
        unsigned.stream().filter(record -> marks.of(record) != Mark.UNSIGNED).toList();
    unsigned.removeAll(new HashSet<>(settled));
    fresh.stream().filter(record -> marks.of(record) == Mark.UNSIGNED).forEach(unsigned::add);
    while (unsigned.size() > MAX_UNSIGNED) {
      unsigned.remove();
    }
    if (!begun || !fresh.isEmpty() || !settled.isEmpty()) {
      reply.send(
          Map.of(
              "fresh",
              Pages.rows(fresh, marks),
              "settled",
              Pages.rows(settled, marks),
              "cut",
              cut));
    }
    fresh.clear();
    cut = false;
    begun = true;
  }
}
