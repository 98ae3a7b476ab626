package dev.auditknot.agent.frameworks.jdbc;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.capture.Recorder;
import dev.auditknot.agent.capture.Transaction;
import dev.auditknot.agent.capture.Transactions;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Details;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.event.Template;
import dev.auditknot.agent.frameworks.jdbc.sql.SqlStates;
import dev.auditknot.agent.select.Glob;
import dev.auditknot.agent.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Makes the {@code sql.*} records. */
final class SqlRecords {
  private final boolean on;
  private final List<Glob> excluded = new ArrayList<>();
  private final Map<String, Template> templates = new ConcurrentHashMap<>();
  private final Recorder recorder;
  private final Contexts contexts;
  private final Transactions transactions;
  private final Values values;

  SqlRecords(
      Options options,
      Recorder recorder,
      Contexts contexts,
      Transactions transactions,
      Values values) {
    this.recorder = recorder;
    this.contexts = contexts;
    this.transactions = transactions;
    this.values = values;
    on = options.get(SqlOptions.AUDIT) == SqlOptions.SqlAudit.WRITES;
    for (String pattern : options.get(SqlOptions.EXCLUDE)) {
      excluded.add(new Glob(pattern.toLowerCase(Locale.ROOT)));
    }
  }

  /** Never with the message, which quotes the statement and its values. */
  static Ending failure(Throwable thrown) {
    return Ending.FAILED.withType(thrown.getClass().getName());
  }

  /** One record for each run of a batch that has been executed. */
  void record(Batch batch, Transaction transaction) {
    int next = 0;
    for (Batch.Run run : batch.runs) {
      int from = next;
      next += run.count;
      if (on && !run.flushes && run.sql.verb != null && !isExcluded(run.sql.table)) {
        CallEvent event = recorder.make(() -> event(batch, run, from));
        if (event != null) {
          transactions.record(event, transaction);
        }
      }
    }
  }

  private CallEvent event(Batch batch, Batch.Run run, int from) {
    int failed = 0;
    for (int i = from; i < from + run.count; i++) {
      failed += batch.hasFailed(i) ? 1 : 0;
    }
    long rows = run.sql.countsRows() && failed < run.count ? batch.rows(from, run.count) : -1;
    Details details = rows < 0 ? Details.NONE : Details.NONE.with("rows", rows);
    details = run.count == 1 ? details : details.with("statements", run.count);
    String state = failed == 0 ? "" : SqlStates.of(batch.thrown);
    details = state.length() == 5 ? details.with("sql_state", state) : details;
    String table = run.sql.table;
    Template template =
        templates.computeIfAbsent(
            table == null ? run.sql.verb + "?" : run.sql.verb,
            key -> new Template("sql." + run.sql.verb, table == null ? null : "table"));
    return CallEvent.of(
        template,
        failed == 0 ? Ending.SUCCESS : failure(requireNonNull(batch.thrown)),
        contexts.current(),
        values.id(table, null),
        details);
  }

  private boolean isExcluded(@Nullable String table) {
    if (table == null || excluded.isEmpty()) {
      return false;
    }
    String whole = table.toLowerCase(Locale.ROOT);
    String last = whole.substring(whole.lastIndexOf('.') + 1);
    return excluded.stream().anyMatch(glob -> glob.matches(whole) || glob.matches(last));
  }
}
