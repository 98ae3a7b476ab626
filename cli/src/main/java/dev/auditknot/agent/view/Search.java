package dev.auditknot.agent.view;

import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.verify.TrailReport;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Answers a question with its newest records, and then with what all its matches add up to. */
final class Search {
  static final int PAGE = 50;

  private final ViewedTrail trail;
  private final BackgroundCheck check;
  private final Question question;
  private final Filter filter;
  private final Reply reply;

  Search(ViewedTrail trail, BackgroundCheck check, Question question, Reply reply) {
    this.trail = trail;
    this.check = check;
    this.question = question;
    this.reply = reply;
    filter = question.narrow(trail.scope);
  }

  /**
   * Reading backwards goes over a segment several times if matches are rare. So a filter gets one
   * try at the newest segments, and otherwise its page comes from the one pass that counts.
   */
  void first() throws IOException {
    try (BackgroundCheck.Pause pause = check.pause()) {
      TrailFiles files = new TrailFiles(trail);
      boolean everything = question.terms().isEmpty() && trail.selection.isEmpty();
      Deque<TrailRecord> newest = new ArrayDeque<>();
      TrailReport quick =
          reply.meter.within(
              everything && trail.canGrow() ? Long.MAX_VALUE : files.newestBytes(),
              meter -> trail.read(meter).newest(filter, PAGE + 1, newest::add));
      if (quick != null) {
        send(newest, quick);
        pause.close();
      }
      newest.clear();
      Overview overview = new Overview();
      reply.meter.begin(files.bytes());
      TrailReport whole =
          trail
              .read(reply.meter)
              .query(
                  filter,
                  record -> {
                    overview.add(record);
                    if (quick == null && newest.add(record) && newest.size() > PAGE + 1) {
                      newest.remove();
                    }
                  });
      if (quick == null) {
        send(newest, whole);
      }
      reply.send(overview.event(question, new Marks(check, whole.streams()).isPartial()));
    }
  }

  /** The page behind so many newer matches. Growth can repeat a record, but never hides one. */
  void older(long skip) throws IOException {
    List<TrailRecord> oldest = new ArrayList<>();
    AtomicLong found = new AtomicLong();
    reply.meter.begin(new TrailFiles(trail).bytes());
    TrailReport report =
        trail
            .read(reply.meter)
            .newest(
                filter,
                skip + PAGE + 1,
                record -> {
                  if (found.incrementAndGet() <= PAGE + 1) {
                    oldest.add(record);
                  }
                });
    send(new ArrayDeque<>(oldest.subList(0, (int) Math.max(0, found.get() - skip))), report);
  }

  /** One record more than a page tells that there are older ones. */
  private void send(Deque<TrailRecord> oldestFirst, TrailReport report) {
    boolean more = oldestFirst.size() > PAGE;
    if (more) {
      oldestFirst.remove();
    }
    Marks marks = new Marks(check, report.streams());
    reply.send(
        Map.of("rows", Pages.rows(oldestFirst, marks), "more", more, "partial", marks.isPartial()));
  }
}
