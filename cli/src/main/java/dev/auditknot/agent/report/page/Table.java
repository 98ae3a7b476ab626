package dev.auditknot.agent.report.page;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows, and how many there are in all, so that no list is ever cut silently.
 *
 * @param columns each as {@code name:Label}. The last may be marked {@code name:+Label}, to go on a
 *     line beneath their row
 * @param rows read once, so they need not fit in memory
 * @param total how many rows there would be with no limit
 * @param exact false if the total is only a lower bound
 * @param pageRows how many of the rows the HTML shows
 */
public record Table(
    String name,
    String title,
    List<String> columns,
    Iterable<List<@Nullable Object>> rows,
    long total,
    boolean exact,
    long pageRows)
    implements Block {

  /** A table that shows every row that it is given. */
  public static Table of(
      String name,
      String title,
      String columns,
      Iterable<List<@Nullable Object>> rows,
      long total) {
    return new Table(name, title, List.of(columns.split("\\|")), rows, total, true, Long.MAX_VALUE);
  }

  public static Table of(
      String name, String title, String columns, List<List<@Nullable Object>> rows) {
    return of(name, title, columns, rows, rows.size());
  }

  public static List<@Nullable Object> row(@Nullable Object... cells) {
    return Arrays.asList(cells);
  }

  public Table onPage(long count) {
    return new Table(name, title, columns, rows, total, exact, count);
  }

  public Table atLeast(long count) {
    return new Table(name, title, columns, rows, count, false, pageRows);
  }

  /** How many columns lie side by side. */
  int width() {
    return (int)
        IntStream.range(0, columns.size()).filter(i -> !columnLabel(i).startsWith("+")).count();
  }

  String columnName(int index) {
    return columns.get(index).substring(0, columns.get(index).indexOf(':'));
  }

  String columnLabel(int index) {
    return columns.get(index).substring(columns.get(index).indexOf(':') + 1);
  }
}
