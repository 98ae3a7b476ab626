package dev.auditknot.agent.frameworks.jdbc;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.Transaction;
import dev.auditknot.agent.capture.Transactions;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.TransactionEnd;
import dev.auditknot.agent.frameworks.jdbc.sql.SqlStatement;
import dev.auditknot.agent.frameworks.jdbc.sql.SqlStates;
import dev.auditknot.agent.integration.After;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/**
 * Follows statements as they run. A pool's wrapper calls the driver's statement, so hooks nest. The
 * innermost, which knows the real connection, makes the records.
 */
final class Executions {
  /** What one thread is in the middle of. It is empty between calls, and so keeps nothing alive. */
  static final class OnThread {
    @Nullable Flush flush;
    private @Nullable Execution running;

    /** The flush that a statement is now part of. */
    @Nullable Flush flushing() {
      return flush == null || flush.paused ? null : flush;
    }
  }

  @SuppressWarnings("ThreadLocalUsage") // A JVM has one JDBC.
  private final ThreadLocal<OnThread> threads = ThreadLocal.withInitial(OnThread::new);

  private final ConnectionTransactions connections;
  private final Transactions transactions;
  private final SqlRecords records;

  Executions(ConnectionTransactions connections, Transactions transactions, SqlRecords records) {
    this.connections = connections;
    this.transactions = transactions;
    this.records = records;
  }

  OnThread thread() {
    return threads.get();
  }

  /** Adds a statement to a batch that runs later. */
  void add(Batch batch, Sql sql) {
    OnThread thread = thread();
    Flush flush = thread.flushing();
    Execution outer = thread.running;
    batch.add(sql, outer == null ? flush != null : outer.batch.first().flushes);
    if (flush != null && outer == null) {
      flush.follow(batch);
    }
  }

  @Nullable After single(Statement statement, Sql sql) {
    OnThread thread = thread();
    Flush flush = thread.flushing();
    // An entity may be written by a query that calls a function.
    if (sql == Sql.READ && (flush == null || flush.hasStatement())) {
      return (result, thrown) -> {
        Connection connection = thrown == null ? null : connectionOf(statement);
        if (thrown != null && connection != null) {
          connections.failed(connection, thrown);
        }
      };
    }
    Batch batch = new Batch();
    add(batch, sql);
    return run(statement, batch);
  }

  @Nullable After run(Statement statement, Batch batch) {
    OnThread thread = thread();
    Execution outer = thread.running;
    // Anything else inside a statement is the driver's own, or a trigger's.
    if (outer != null && !outer.batch.first().sql.doesTheSameAs(batch.first().sql)) {
      return null;
    }
    try {
      Execution execution = new Execution(thread, statement, batch);
      thread.running = execution;
      return execution;
    } catch (SQLException closed) {
      return null; // The call fails for the same reason, and nothing reaches the database.
    }
  }

  /** Records an entity's event once its statement has run. */
  void record(Batch batch, int index, CallEvent event) {
    Transaction transaction = batch.transaction;
    if (transaction == null) {
      batch.waiting.add(new Batch.Waiting(index, event));
    } else if (batch.hasFailed(index)) {
      transactions.record(
          event.withEnding(SqlRecords.failure(requireNonNull(batch.thrown))), transaction);
    } else {
      transactions.record(event, transaction);
    }
  }

  private static @Nullable Connection connectionOf(Statement statement) {
    try {
      return statement.getConnection();
    } catch (SQLException closed) {
      return null;
    }
  }

  /** One call of one statement, at one level of wrapping. */
  private final class Execution implements After {
    final Batch batch;
    private final OnThread thread;
    private final @Nullable Execution outer;
    private final Statement statement;
    private final Connection connection;
    private final boolean autoCommit;
    private final @Nullable After control;
    private final boolean commitsFirst;

    /** Set by a call inside this one, which has made the records. */
    private @Nullable Transaction ofInner;

    Execution(OnThread thread, Statement statement, Batch batch) throws SQLException {
      this.thread = thread;
      this.statement = statement;
      this.batch = batch;
      outer = thread.running;
      connection = statement.getConnection();
      autoCommit = connection.getAutoCommit();
      boolean ddl = false;
      boolean controls = false;
      for (Batch.Run run : batch.runs) {
        ddl |= run.sql.mayCommit;
        controls |= run.sql.control() != SqlStatement.Control.NONE;
      }
      commitsFirst = ddl && connection.getMetaData().dataDefinitionCausesTransactionCommit();
      if (batch.runs.size() > 1 && (controls || commitsFirst)) {
        control = (result, thrown) -> connections.end(connection, TransactionEnd.IN_DOUBT);
      } else {
        control = controls ? connections.control(connection, batch.first().sql) : null;
      }
    }

    @Override
    public void run(@Nullable Object result, @Nullable Throwable thrown) {
      thread.running = outer;
      batch.ran(ofInner == null && Boolean.FALSE.equals(result) ? count() : result, thrown);
      Transaction transaction = ofInner == null ? settle(result, thrown) : ofInner;
      batch.transaction = transaction;
      for (Batch.Waiting one : batch.waiting) {
        record(batch, one.index(), one.event());
      }
      batch.waiting.clear();
      if (outer != null) {
        outer.ofInner = transaction;
      }
    }

    private Transaction settle(@Nullable Object result, @Nullable Throwable thrown) {
      if (commitsFirst && control == null) {
        connections.committedByDdl(connection, thrown == null);
      }
      if (control != null) {
        control.run(result, thrown);
      }
      boolean alone = control != null || commitsFirst;
      Transaction open = alone ? null : connections.ofWrite(connection, autoCommit);
      Transaction transaction = open == null ? transactions.ofConnection() : open;
      boolean refused = thrown != null && batch.size == 1 && SqlStates.refusesStatement(thrown);
      // What a call tried in vain, and then dealt with, is no part of its work.
      if (!refused && (batch.runs.size() > 1 || batch.first().sql.verb != null)) {
        if (open == null) {
          transactions.use(transaction);
        } else {
          transactions.wrote(transaction);
        }
      }
      if (open == null) {
        transaction.end(endAlone(thrown, refused));
      }
      records.record(batch, transaction);
      if (thrown != null) {
        connections.failed(connection, thrown);
      }
      return transaction;
    }

    /**
     * A procedure, or a string of several statements, may have committed a part and then failed.
     */
    private TransactionEnd endAlone(@Nullable Throwable thrown, boolean refused) {
      if (control != null) {
        return TransactionEnd.IN_DOUBT;
      }
      if (thrown == null) {
        return TransactionEnd.COMMITTED;
      }
      return refused && batch.first().sql.countsRows()
          ? TransactionEnd.ROLLED_BACK
          : TransactionEnd.IN_DOUBT;
    }

    /**
     * The update count after {@code execute}. Only known drivers are asked: others may tell it once
     * only, and the application may still want it.
     */
    private @Nullable Integer count() {
      try {
        return Drivers.isKnown(statement) ? statement.getUpdateCount() : null;
      } catch (SQLException e) {
        return null;
      }
    }
  }
}
