package dev.auditknot.agent.report.gather;

import dev.auditknot.agent.report.page.Table;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The first items in some order, and how many there were in all. */
public final class Top<T> {
  public static final int MAX_ROWS = 1000;
  private static final int PAGE_ROWS = 50;

  private final Comparator<T> order;
  private final PriorityQueue<T> kept;
  private long total;

  public Top(Comparator<T> order) {
    this.order = order;
    kept = new PriorityQueue<>(order.reversed());
  }

  public void add(T item) {
    total++;
    kept.add(item);
    if (kept.size() > MAX_ROWS) {
      kept.remove();
    }
  }

  public void addAll(Top<T> other) {
    other.kept.forEach(this::add);
    total += other.total - other.kept.size();
  }

  public long total() {
    return total;
  }

  public Table table(
      String name, String title, String columns, Function<T, List<@Nullable Object>> row) {
    return Table.of(name, title, columns, kept.stream().sorted(order).map(row).toList(), total)
        .onPage(PAGE_ROWS);
  }
}
