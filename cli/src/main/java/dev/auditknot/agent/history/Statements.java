package dev.auditknot.agent.history;

import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.trail.verify.Note;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Makes holes of the SQL statements that may have touched the resource's row. */
final class Statements {
  private static final int MAX_TABLES = 1000;
  private static final int MAX_VERBS = 8;
  private static final Set<String> COUNTING =
      Set.of("sql.insert", "sql.update", "sql.delete", "sql.merge");

  /** Statements between two of the resource's records, which make one hole. */
  private static final class Series {
    final Step first;
    final Set<String> later = new TreeSet<>();
    long count;
    long fromMillis = Long.MAX_VALUE;
    long toMillis = Long.MIN_VALUE;

    Series(Step first) {
      this.first = first;
    }
  }

  private final Set<String> tables = new HashSet<>();
  private final Set<String> types = new HashSet<>();

  /** One series for statements that name their table (true), and one for the others. */
  private final Map<Boolean, Series> open = new LinkedHashMap<>();

  static boolean isOne(Entry entry) {
    return entry.action().startsWith("sql.");
  }

  /** Takes the resource's own records. */
  void learnTables(Entry entry) {
    String table = entry.action().startsWith("entity.") ? entry.text("detail.table") : null;
    List<String> listed = entry.texts("detail.table");
    if (table != null && tables.size() < MAX_TABLES) {
      (listed.isEmpty() ? List.of(table) : listed).forEach(name -> tables.add(lastPart(name)));
    } else if (types.isEmpty()) {
      types.add(lastPart(String.valueOf(entry.text("resource.type"))));
    }
  }

  /**
   * @param sameService whether it is of a service that has records of the resource
   */
  void accept(Step step, State state, boolean sameService) {
    Entry entry = step.entry();
    String table = entry.text("resource.id");
    boolean concerns =
        table == null ? sameService : (tables.isEmpty() ? types : tables).contains(lastPart(table));
    if (concerns && mayTouch(step, state)) {
      Series series = open.computeIfAbsent(table != null, named -> new Series(step));
      if (series.count++ > 0 && series.later.size() < MAX_VERBS) {
        series.later.add(Entry.clip(entry.action()));
      }
      series.fromMillis = Math.min(series.fromMillis, entry.millis());
      series.toMillis = Math.max(series.toMillis, entry.millis());
    }
  }

  /** The holes since the last call. */
  List<Hole> take() {
    List<Hole> holes = open.values().stream().map(Statements::hole).toList();
    open.clear();
    return holes;
  }

  private boolean mayTouch(Step step, State state) {
    Entry entry = step.entry();
    boolean noRows =
        COUNTING.contains(entry.action())
            && step.result().tookEffect()
            && "0".equals(entry.text("detail.rows"));
    // An insert changes no row that is there, but may add to a collection in another table.
    boolean otherRows =
        entry.action().equals("sql.insert")
            && state.life == State.Life.EXISTS
            && tables.size() <= 1;
    // The database refused a single statement for its data, a constraint or its syntax.
    boolean refused =
        COUNTING.contains(entry.action())
            && entry.text("detail.statements") == null
            && String.valueOf(entry.text("detail.sql_state")).matches("(22|23|42)...");
    return step.result() != Result.UNDONE && !noRows && !otherRows && !refused;
  }

  private static Hole hole(Series series) {
    Entry first = series.first.entry();
    String table = first.clipped("resource.id");
    String text =
        Entry.clip(first.action())
            + " by "
            + Entry.clip(Step.actorOf(first.record()))
            + (table == null ? " on tables that are not known" : " on the table " + table)
            + (first.text("detail.rows") == null
                ? ""
                : " (" + Note.count(first.number("detail.rows"), "row") + ")")
            + (series.count == 1
                ? ""
                : ", or "
                    + Note.count(series.count - 1, "later statement")
                    + " "
                    + series.later
                    + ",")
            + " may have changed it. A statement's record does not say which rows.";
    return new Hole(
        Hole.Kind.BULK_STATEMENT, series.fromMillis, series.toMillis, text, first.ref());
  }

  private static String lastPart(String name) {
    String bare = name.substring(name.lastIndexOf('.') + 1).replaceAll("[\"`\\[\\]]", "");
    return Entry.clip(bare.toLowerCase(Locale.ROOT));
  }
}
