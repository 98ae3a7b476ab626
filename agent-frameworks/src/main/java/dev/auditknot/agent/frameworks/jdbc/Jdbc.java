package dev.auditknot.agent.frameworks.jdbc;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.capture.Recorder;
import dev.auditknot.agent.capture.Transaction;
import dev.auditknot.agent.capture.Transactions;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.TransactionEnd;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.integration.WeakIdentityMap;
import dev.auditknot.agent.value.Members;
import dev.auditknot.agent.value.Values;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.Objects;
import java.util.concurrent.Executor;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/** Hooks each driver and each pool. An ORM's integration builds on it. */
@Integration(title = "JDBC", anchor = "java.sql.Connection")
public final class Jdbc {
  /** The options that need it. */
  public static final String WHEN = "sql.audit,entity.audit";

  private static final String CONNECTION = "java.sql.Connection#";
  private static final String STATEMENT = "java.sql.Statement#";
  private static final String PREPARED = "java.sql.PreparedStatement#";

  /** The statements that only read are not here. */
  private final WeakIdentityMap<Sql> prepared = new WeakIdentityMap<>();

  private final WeakIdentityMap<Batch> batches = new WeakIdentityMap<>();
  private final SqlCache sqlCache = new SqlCache();
  private final ConnectionTransactions connections;
  private final Executions executions;

  Jdbc(
      Options options,
      Recorder recorder,
      Contexts contexts,
      Transactions transactions,
      Values values,
      Members members) {
    connections = new ConnectionTransactions(transactions, new Drivers(members));
    executions =
        new Executions(
            connections,
            transactions,
            new SqlRecords(options, recorder, contexts, transactions, values));
  }

  /** This thread's statements are an entity's, until {@link #endFlush}. */
  public Flush beginFlush() {
    Executions.OnThread thread = executions.thread();
    thread.flush = new Flush(thread.flush);
    return thread.flush;
  }

  /** This thread's innermost flush. */
  public @Nullable Flush flush() {
    return executions.thread().flush;
  }

  public void endFlush(Flush flush) {
    executions.thread().flush = flush.outer;
  }

  /**
   * Records the event of a flush that {@linkplain Flush#hasStatement has a statement}.
   *
   * @param thrown what the ORM threw, as for a row that was not found
   */
  public void record(Flush flush, CallEvent event, @Nullable Throwable thrown) {
    Batch batch = requireNonNull(flush.batch);
    // A batch tells of each row itself, and a listener runs only once the row is written.
    boolean failed = thrown != null && !flush.paused && batch.thrown == null;
    CallEvent ended = failed ? event.withEnding(SqlRecords.failure(requireNonNull(thrown))) : event;
    executions.record(batch, flush.index, ended);
  }

  /** How the writes inside a library's own transaction have ended; null if none has. */
  public @Nullable TransactionEnd endInside(Transaction unmanaged) {
    return connections.endInside(unmanaged);
  }

  @Hook(
      when = WHEN,
      implementations = {CONNECTION + "prepareStatement", CONNECTION + "prepareCall"})
  @Nullable After prepare(Object connection, @Nullable String text) {
    Sql sql = sqlCache.of(text);
    return sql == Sql.READ
        ? null
        : (statement, thrown) -> {
          if (statement != null) {
            prepared.put(statement, sql);
          }
        };
  }

  @Hook(
      when = WHEN,
      implementations = {
        STATEMENT + "execute",
        STATEMENT + "executeQuery",
        STATEMENT + "executeUpdate",
        STATEMENT + "executeLargeUpdate"
      })
  @Nullable After execute(Object self, @Nullable String text) {
    return self instanceof Statement statement
        ? executions.single(statement, sqlCache.of(text))
        : null;
  }

  @Hook(
      when = WHEN,
      implementations = {
        PREPARED + "execute",
        PREPARED + "executeQuery",
        PREPARED + "executeUpdate",
        PREPARED + "executeLargeUpdate"
      })
  @Nullable After executePrepared(Object self) {
    return self instanceof Statement statement ? executions.single(statement, sqlOf(self)) : null;
  }

  @Hook(when = WHEN, implementations = STATEMENT + "addBatch")
  @Nullable After add(Object self, @Nullable String text) {
    return adding(self, sqlCache.of(text));
  }

  @Hook(when = WHEN, implementations = PREPARED + "addBatch")
  @Nullable After addPrepared(Object self) {
    return adding(self, sqlOf(self));
  }

  @Hook(when = WHEN, implementations = STATEMENT + "clearBatch")
  void clear(Object self) {
    batches.remove(self);
  }

  @Hook(
      when = WHEN,
      implementations = {STATEMENT + "executeBatch", STATEMENT + "executeLargeBatch"})
  @Nullable After executeBatch(Object self) {
    Batch batch = batches.remove(self);
    return batch != null && batch.size > 0 && self instanceof Statement statement
        ? executions.run(statement, batch)
        : null;
  }

  @Hook(when = WHEN, implementations = CONNECTION + "commit")
  @Nullable After commit(Object self) {
    return self instanceof Connection connection ? connections.commit(connection) : null;
  }

  @Hook(when = WHEN, implementations = CONNECTION + "setAutoCommit")
  @Nullable After setAutoCommit(Object self, boolean on) throws SQLException {
    return on && self instanceof Connection connection
        ? connections.autoCommitOn(connection)
        : null;
  }

  @Hook(when = WHEN, implementations = CONNECTION + "rollback")
  @Nullable After rollBack(Object self) {
    return self instanceof Connection connection
        ? (result, thrown) ->
            connections.end(
                connection, thrown == null ? TransactionEnd.ROLLED_BACK : TransactionEnd.IN_DOUBT)
        : null;
  }

  @Hook(when = WHEN, implementations = CONNECTION + "setSavepoint")
  After savepoint(Object self) {
    return (savepoint, thrown) -> {
      if (savepoint != null && self instanceof Connection connection) {
        connections.savepoint(connection, savepoint);
      }
    };
  }

  @Hook(when = WHEN, implementations = CONNECTION + "setSavepoint")
  After namedSavepoint(Object self, @Nullable String name) {
    return savepoint(self);
  }

  @Hook(when = WHEN, implementations = CONNECTION + "rollback")
  After rollBackTo(Object self, @Nullable Savepoint savepoint) {
    return (result, thrown) -> {
      if (thrown == null && savepoint != null && self instanceof Connection connection) {
        connections.rollBackTo(connection, savepoint);
      }
    };
  }

  /** What closing does to an open transaction is up to the driver. Oracle's commits. */
  @Hook(when = WHEN, implementations = CONNECTION + "close")
  @Nullable After close(Object self) {
    return self instanceof Connection connection
        ? (result, thrown) ->
            connections.end(
                connection,
                Drivers.isKnown(self) ? TransactionEnd.ROLLED_BACK : TransactionEnd.IN_DOUBT)
        : null;
  }

  @Hook(when = WHEN, implementations = CONNECTION + "abort")
  @Nullable After abort(Object self, @Nullable Executor executor) {
    return close(self);
  }

  @Hook(when = WHEN, implementations = "javax.transaction.xa.XAResource#start")
  void enlist(Object resource, @Nullable Xid branch) {
    connections.enlisted();
  }

  private Sql sqlOf(Object statement) {
    return Objects.requireNonNullElse(prepared.get(statement), Sql.READ);
  }

  /** A subclass may call the same method of its superclass, and that is still one statement. */
  private @Nullable After adding(Object statement, Sql sql) {
    Batch known = batches.get(statement);
    Batch batch = known == null ? new Batch() : known;
    if (known == null) {
      batches.put(statement, batch);
    }
    int before = batch.size;
    return (result, thrown) -> {
      if (thrown == null && batch.size == before) {
        executions.add(batch, sql);
      }
    };
  }
}
