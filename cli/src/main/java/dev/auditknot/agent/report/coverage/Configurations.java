package dev.auditknot.agent.report.coverage;

import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.gather.Scope;
import dev.auditknot.agent.report.page.Block;
import dev.auditknot.agent.report.page.Document;
import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.agent.report.page.Table;
import dev.auditknot.agent.report.page.Tag;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Which options and which version of the agent each service started with. */
public final class Configurations {
  private record Start(
      String service,
      long millis,
      @Nullable String hash,
      @Nullable String version,
      @Nullable String host,
      Ref ref) {}

  private record Change(Start before, Start start) {}

  private final Scope scope;
  private final Map<String, Start> newest = new HashMap<>();
  private final Map<String, Start> newestOfStream = new HashMap<>();
  private final Map<String, Start> initial = new TreeMap<>();
  private final ByService<Change> changes =
      new ByService<>(Comparator.comparingLong(change -> change.start().millis()));

  public Configurations(Scope scope) {
    this.scope = scope;
  }

  /** Takes the application's start records, in order of time. */
  public void accept(Entry entry) {
    Start start =
        new Start(
            entry.service(),
            entry.millis(),
            entry.clipped("detail.config_hash"),
            entry.clipped("detail.version"),
            entry.clipped("detail.host"),
            entry.ref());
    Start ofService = newest.put(start.service(), start);
    Start ofStream = newestOfStream.put(start.ref().stream(), start);
    Start before = ofStream == null ? ofService : ofStream;
    if (start.millis() < scope.sinceMillis()) {
      initial.put(start.service(), start);
    } else if (scope.holds(start.millis())) {
      initial.putIfAbsent(start.service(), start);
      if (before != null
          && !(Objects.equals(before.hash(), start.hash())
              && Objects.equals(before.version(), start.version()))) {
        changes.add(start.service(), new Change(before, start));
      }
    }
  }

  public long changes(Predicate<String> shown) {
    return changes.of(shown).total();
  }

  public Document.Section section(Predicate<String> shown) {
    List<List<@Nullable Object>> first =
        initial.values().stream()
            .filter(start -> shown.test(start.service()))
            .map(Configurations::cells)
            .toList();
    String columns =
        "service:Service|ts:Started|host:Host|config_hash:Options hash|version:Agent|record:Record";
    return new Document.Section(
        "configuration",
        "Configuration",
        new Block.Text(
            "Each start records a hash of the agent's options. It shows that they changed, not how: hold each change against the change records. A start is compared with the one before it in its stream, or in a new stream with the service's last."),
        Table.of(
            "initial", "Last start before the period, or else the first in it", columns, first),
        changes
            .of(shown)
            .table(
                "changes",
                "Starts with other options or another version",
                columns + "|previous_config_hash:Hash before|previous:Start before",
                change -> {
                  List<@Nullable Object> cells = new ArrayList<>(cells(change.start()));
                  cells.addAll(Table.row(hash(change.before()), change.before().ref()));
                  return cells;
                }));
  }

  private static List<@Nullable Object> cells(Start start) {
    return Table.row(
        start.service(),
        Instant.ofEpochMilli(start.millis()),
        start.host(),
        hash(start),
        start.version(),
        start.ref());
  }

  private static @Nullable Tag hash(Start start) {
    String hash = start.hash();
    return hash == null ? null : new Tag(hash, Ref.abbreviate(hash));
  }
}
