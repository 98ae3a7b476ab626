package dev.auditknot.agent.frameworks.jdbc;

import dev.auditknot.agent.capture.Transaction;
import dev.auditknot.agent.event.CallEvent;
import java.sql.BatchUpdateException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The statements that one call of JDBC runs, and then what became of them. A single statement is a
 * batch of one. The thread that is using the connection owns it.
 */
final class Batch {
  /** Statements in a row that do the same. */
  static final class Run {
    final Sql sql;
    final boolean flushes;
    int count = 1;

    Run(Sql sql, boolean flushes) {
      this.sql = sql;
      this.flushes = flushes;
    }
  }

  /** An event that waits for the statement with this number. */
  record Waiting(int index, CallEvent event) {}

  final List<Run> runs = new ArrayList<>(1);
  final List<Waiting> waiting = new ArrayList<>(0);
  int size;

  /** Set once it has run. */
  @Nullable Transaction transaction;

  @Nullable Throwable thrown;
  private long[] counts = {};

  /**
   * @param flushes whether an entity's record tells of the statement
   */
  void add(Sql sql, boolean flushes) {
    Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
    if (last != null && last.flushes == flushes && last.sql.doesTheSameAs(sql)) {
      last.count++;
    } else {
      runs.add(new Run(sql, flushes));
    }
    size++;
  }

  Run first() {
    return runs.get(0);
  }

  /** Takes what the driver has returned or thrown. */
  void ran(@Nullable Object result, @Nullable Throwable error) {
    thrown = error;
    Object told =
        error instanceof BatchUpdateException partly ? partly.getLargeUpdateCounts() : result;
    if (told instanceof Number count) {
      counts = new long[] {count.longValue()};
    } else if (told instanceof long[] all) {
      counts = all.clone();
    } else if (told instanceof int[] all) {
      counts = new long[all.length];
      Arrays.setAll(counts, i -> all[i]);
    }
  }

  boolean hasFailed(int index) {
    return thrown != null && (index >= counts.length || counts[index] == Statement.EXECUTE_FAILED);
  }

  /** The rows of those statements that did not fail; negative if the driver does not tell. */
  long rows(int from, int count) {
    long rows = 0;
    for (int i = from; i < from + count; i++) {
      if (!hasFailed(i)) {
        if (i >= counts.length || counts[i] < 0) {
          return -1;
        }
        rows += counts[i];
      }
    }
    return rows;
  }
}
