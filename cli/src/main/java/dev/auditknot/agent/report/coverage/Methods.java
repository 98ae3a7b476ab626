package dev.auditknot.agent.report.coverage;

import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.gather.Scope;
import dev.auditknot.agent.report.gather.Top;
import dev.auditknot.agent.report.page.Block;
import dev.auditknot.agent.report.page.Document;
import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.agent.report.page.Table;
import dev.auditknot.trail.format.SystemAction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What was audited, and what was meant to be and was not, in the runs that the period touches. */
public final class Methods {
  private static final int MAX_HELD = 20_000;
  private static final int MAX_CHARS = 400;

  private enum Kind {
    WOVEN,
    FAILED,
    UNMATCHED_RULE,
    NOT_SEEN
  }

  private record Key(Kind kind, String service, String name, @Nullable String reason) {}

  private record Sighting(Run run, Ref ref) {}

  private final Scope scope;

  /** A run that began before the period may yet reach it, so each such run is kept. */
  private final Map<Key, List<Sighting>> seen = new HashMap<>();

  private int held;
  private boolean full;

  public Methods(Scope scope) {
    this.scope = scope;
  }

  public void accept(Entry entry, Run run) {
    Sighting sighting = new Sighting(run, entry.ref());
    if (entry.system() == SystemAction.STOP) {
      for (String rule : entry.texts("detail.unmatched_rules")) {
        add(new Key(Kind.UNMATCHED_RULE, run.service, Entry.clip(rule, MAX_CHARS), null), sighting);
      }
    } else if (entry.system() == SystemAction.COVERAGE) {
      add(
          new Key(
              Kind.NOT_SEEN,
              run.service,
              Entry.clip(String.valueOf(entry.text("detail.not_seen")), MAX_CHARS),
              entry.clipped("detail.stack")),
          sighting);
    } else if (entry.system() == SystemAction.WEAVE && entry.millis() < scope.untilMillis()) {
      Kind kind = entry.outcome().equals("success") ? Kind.WOVEN : Kind.FAILED;
      String type = String.valueOf(entry.text("detail.class"));
      String failure = entry.text("detail.reason");
      String reason = failure == null ? null : Entry.clip(failure, MAX_CHARS);
      List<String> methods = entry.texts("detail.methods");
      for (String method : methods.isEmpty() ? List.of("*") : methods) {
        add(
            new Key(kind, run.service, Entry.clip(type + "#" + method, MAX_CHARS), reason),
            sighting);
      }
    }
  }

  public long failures(Predicate<String> shown) {
    return list(Kind.FAILED, shown).total();
  }

  public long notSeen(Predicate<String> shown) {
    return list(Kind.NOT_SEEN, shown).total();
  }

  public Document.Section section(Predicate<String> shown) {
    return new Document.Section(
        "methods",
        "Audited methods",
        new Block.Text(
            "A method is listed once its class was loaded, by a process that ran in the period. Calls of other methods leave no record, unless the application records them itself. Where a process's first records were pruned, so was its list."),
        table(
            Kind.FAILED,
            "failed",
            "Methods that the agent failed to instrument, and that ran unaudited",
            shown),
        table(
            Kind.NOT_SEEN,
            "not_seen",
            "What the agent could not see, on a stack that it does not cover",
            shown),
        table(
            Kind.UNMATCHED_RULE,
            "unmatched_rules",
            "Rules that had matched no method when a process stopped",
            shown),
        table(Kind.WOVEN, "woven", "Methods that were audited", shown));
  }

  private void add(Key key, Sighting sighting) {
    List<Sighting> sightings = seen.getOrDefault(key, new ArrayList<>(1));
    held -= sightings.size();
    sightings.removeIf(old -> old.run().end != null && !inPeriod(old));
    if (sightings.stream().noneMatch(this::inPeriod)) {
      // Failures matter most, so they have room of their own.
      if (held + sightings.size()
          < (key.kind() == Kind.WOVEN ? MAX_HELD : MAX_HELD + Top.MAX_ROWS)) {
        sightings.add(sighting);
        seen.put(key, sightings);
      } else {
        full = true;
      }
    }
    held += sightings.size();
  }

  private boolean inPeriod(Sighting sighting) {
    return scope.overlaps(sighting.run().fromMillis, sighting.run().toMillis);
  }

  private Top<Map.Entry<Key, Ref>> list(Kind kind, Predicate<String> shown) {
    Top<Map.Entry<Key, Ref>> top =
        new Top<>(
            Map.Entry.comparingByKey(Comparator.comparing(Key::service).thenComparing(Key::name)));
    seen.forEach(
        (key, sightings) -> {
          if (key.kind() == kind && shown.test(key.service())) {
            sightings.stream()
                .filter(this::inPeriod)
                .findFirst()
                .ifPresent(sighting -> top.add(Map.entry(key, sighting.ref())));
          }
        });
    return top;
  }

  private Table table(Kind kind, String name, String title, Predicate<String> shown) {
    String what =
        switch (kind) {
          case WOVEN -> "method:Method";
          case FAILED -> "method:Method|reason:Reason";
          case UNMATCHED_RULE -> "rule:Rule";
          case NOT_SEEN -> "not_seen:Not seen|stack:Stack";
        };
    Table table =
        list(kind, shown)
            .table(
                name,
                title,
                "service:Service|" + what + "|record:Record",
                row -> {
                  Key key = row.getKey();
                  return kind == Kind.FAILED || kind == Kind.NOT_SEEN
                      ? Table.row(key.service(), key.name(), key.reason(), row.getValue())
                      : Table.row(key.service(), key.name(), row.getValue());
                })
            .onPage(Top.MAX_ROWS);
    return full ? table.atLeast(table.total()) : table;
  }
}
