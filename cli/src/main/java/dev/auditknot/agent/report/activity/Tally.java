package dev.auditknot.agent.report.activity;

import dev.auditknot.agent.report.gather.Period;
import dev.auditknot.agent.report.gather.Top;
import dev.auditknot.agent.report.page.Table;
import dev.auditknot.trail.verify.Note;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Calls by a key, of which there may be millions. When full it forgets the less busy half, as in
 * lossy counting: a count is never too high, and each says by how much it can be too low.
 */
public final class Tally {
  /** Which counts a table shows. */
  public enum Shape {
    CALLS,
    OUTCOMES
  }

  static final int CAPACITY = 8_000;
  private static final int PAGE_ROWS = 15;

  private record Row(List<@Nullable String> key, Counts counts, long missed) {
    long atMost() {
      return counts.calls + missed;
    }
  }

  private final Map<List<@Nullable String>, Row> rows = new LinkedHashMap<>();

  /** No key that is not held has had more calls than this. */
  private long forgotten;

  public void add(Call call, @Nullable String... parts) {
    List<@Nullable String> key = Arrays.asList(parts);
    Row row = rows.get(key);
    if (row == null) {
      if (rows.size() == CAPACITY) {
        forgotten = rows.values().stream().mapToLong(Row::atMost).sorted().toArray()[CAPACITY / 2];
        rows.values().removeIf(held -> held.atMost() <= forgotten);
      }
      row = new Row(key, new Counts(), forgotten);
      rows.put(key, row);
    }
    row.counts().add(call);
  }

  /** The busiest first. */
  public Table table(String name, String title, String keyColumns, Shape shape, Period period) {
    boolean exact = forgotten == 0;
    Top<Row> top =
        new Top<>(
            Comparator.comparingLong((Row row) -> -row.counts().calls)
                .thenComparing(row -> row.key().toString()));
    rows.values().forEach(top::add);
    String columns =
        keyColumns
            + "|calls:Calls"
            + (shape == Shape.OUTCOMES ? "|denied:Denied|failed:Failed" : "")
            + (exact ? "" : "|missed_at_most:Too low by at most")
            + "|over_time:Over time|first:First record|last:Last record";
    String caveat =
        exact
            ? ""
            : " (approximate: too many to count each; one that is left out for that reason had at most "
                + Note.count(forgotten, "call")
                + ")";
    Table table = top.table(name, title + caveat, columns, row -> cells(row, shape, period));
    return (exact ? table : table.atLeast(CAPACITY + 1)).onPage(PAGE_ROWS);
  }

  private List<@Nullable Object> cells(Row row, Shape shape, Period period) {
    Counts counts = row.counts();
    List<@Nullable Object> cells = new ArrayList<>(row.key());
    cells.add(counts.calls);
    if (shape == Shape.OUTCOMES) {
      cells.addAll(List.of(counts.denied, counts.failed));
    }
    if (forgotten > 0) {
      cells.add(row.missed());
    }
    cells.addAll(Table.row(counts.overTime(period), counts.first(), counts.last()));
    return cells;
  }
}
