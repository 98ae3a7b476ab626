package dev.auditknot.agent.view;

import dev.auditknot.agent.cli.input.TimeOptions;
import dev.auditknot.agent.history.History;
import dev.auditknot.agent.history.HistoryPage;
import dev.auditknot.agent.history.Hole;
import dev.auditknot.agent.history.Step;
import dev.auditknot.agent.report.gather.HeldRecords;
import dev.auditknot.trail.query.Cursor;
import dev.auditknot.trail.query.Filter;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Answers with what {@code history} prints: a resource's records, and the holes between them. */
final class ResourceHistory {
  private static final int MAX_ITEMS = 200;

  private final ViewedTrail trail;
  private final Question question;
  private final Overview overview = new Overview();

  /** Steps and holes, the newest first. */
  private final Deque<Object> items = new ArrayDeque<>();

  private boolean cut;

  ResourceHistory(ViewedTrail trail, Question question) {
    this.trail = trail;
    this.question = question;
  }

  void answer(BackgroundCheck check, Reply reply) throws IOException {
    List<String> resources = question.values(Field.RESOURCE);
    if (resources.size() != 1 || !resources.get(0).matches("(?s).+:.+")) {
      throw new Refusal("A history is of one resource, given by its type and id, like Owner:7.");
    }
    // A statement's hole names its actor, so those of other tenants are not even read.
    Filter around =
        only(Field.SERVICE).narrow(trail.filters.ofServices(trail.filters.ofTenants(Filter.ALL)));
    Filter own = only(Field.TENANT).narrow(around).resource(resources.get(0));
    TimeOptions times = trail.filters.times();
    HistoryPage page =
        new HistoryPage(
            question.narrow(trail.scope),
            Stream.of(times.since(), question.time(Field.SINCE))
                .filter(Objects::nonNull)
                .max(Instant::compareTo)
                .orElse(null),
            Stream.of(times.until(), question.time(Field.UNTIL))
                .filter(Objects::nonNull)
                .min(Instant::compareTo)
                .orElse(null),
            Cursor.START);
    reply.meter.begin(new TrailFiles(trail).bytes());
    try (HeldRecords held = new HeldRecords(Downloads.temporaryDirectory())) {
      History history = new History(own, around, held);
      Marks marks = new Marks(check, history.read(trail.read(reply.meter), page::notice).streams());
      page.give(history, Long.MAX_VALUE, this::add, this::keep);
      List<String> warnings = new ArrayList<>();
      history
          .warnings()
          .forEach(
              text ->
                  warnings.add(
                      Text.of(text.replace("give --tenant", "add a filter on the tenant"))));
      if (cut) {
        warnings.add(
            "Only the newest "
                + MAX_ITEMS
                + " entries are shown. Choose an earlier period to see the others.");
      }
      String rows = items.stream().map(item -> render(item, marks)).collect(Collectors.joining());
      reply.send(
          Map.of("rows", rows, "more", false, "partial", marks.isPartial(), "warnings", warnings));
      reply.send(overview.event(question, marks.isPartial()));
    }
  }

  private Question only(Field field) {
    return new Question(
        question.terms().stream().filter(term -> term.field() == field).toList(), false);
  }

  private boolean add(Step step) {
    overview.add(step.record());
    keep(step);
    return true;
  }

  private void keep(Object item) {
    items.addFirst(item);
    if (items.size() > MAX_ITEMS) {
      items.removeLast();
      cut = true;
    }
  }

  private String render(Object item, Marks marks) {
    if (item instanceof Step step) {
      return Pages.render("row", Map.of("row", new Row(step.record(), marks, step)));
    }
    Hole hole = (Hole) item;
    return Pages.render("hole", Map.of("hole", hole, "text", words(hole)));
  }

  /** Two kinds speak of whole streams, whose names and counts are not a tenant's. */
  private String words(Hole hole) {
    if (trail.isConfined() && hole.kind() == Hole.Kind.DROPPED_EVENTS) {
      return "The service could not record some events, which may have been about it.";
    } else if (trail.isConfined() && hole.kind() == Hole.Kind.UNREAD) {
      return "Records of this time are gone, or could not be read.";
    }
    return Text.of(hole.text());
  }
}
