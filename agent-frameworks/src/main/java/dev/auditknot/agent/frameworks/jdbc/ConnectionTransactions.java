package dev.auditknot.agent.frameworks.jdbc;

import dev.auditknot.agent.capture.Transaction;
import dev.auditknot.agent.capture.Transactions;
import dev.auditknot.agent.event.TransactionEnd;
import dev.auditknot.agent.frameworks.jdbc.sql.SqlStatement;
import dev.auditknot.agent.frameworks.jdbc.sql.SqlStates;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.WeakIdentityMap;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The open transaction of each connection. Writes are kept with the driver's own connection, so a
 * pool's wrapper has none, and the rollback that a pool does on its own is seen.
 */
final class ConnectionTransactions {
  /** Only the thread that is using the connection touches it. */
  private static final class Open {
    final Transaction transaction;

    /** Keeps the keys of the savepoints that SQL has named. */
    final Map<Long, Object> savepoints = new HashMap<>();

    /** SQL has begun the transaction, so it stays open in spite of auto-commit. */
    boolean explicit;

    /** Failed DDL may have committed the transaction. */
    boolean doubtful;

    boolean written;

    Open(Transaction transaction) {
      this.transaction = transaction;
    }
  }

  private final WeakIdentityMap<Open> open = new WeakIdentityMap<>();
  private final WeakIdentityMap<Boolean> distributed = new WeakIdentityMap<>();

  /** How the connections' transactions have ended inside one that a library has begun. */
  private final WeakIdentityMap<TransactionEnd> ends = new WeakIdentityMap<>();

  private final Transactions transactions;
  private final Drivers drivers;

  ConnectionTransactions(Transactions transactions, Drivers drivers) {
    this.transactions = transactions;
    this.drivers = drivers;
  }

  /** The thread's transaction has XA resources, whose connections are not asked to commit. */
  void enlisted() {
    Transaction current = transactions.current();
    if (current != null) {
      distributed.put(current, true);
    }
  }

  @Nullable TransactionEnd endInside(Transaction unmanaged) {
    return ends.remove(unmanaged);
  }

  /** The transaction of a statement that has just run; null if it was one of its own. */
  @Nullable Transaction ofWrite(Connection connection, boolean autoCommit) {
    Open state = open.get(connection);
    if (autoCommit && (state == null || !state.explicit)) {
      // SQL may have switched auto-commit on, or begun a transaction beside a write.
      end(connection, TransactionEnd.COMMITTED);
      if (!drivers.transactionState(connection).equals("OPEN")) {
        return null;
      }
      state = stateOf(connection);
      state.explicit = true;
    }
    Transaction shared = distributed();
    if (shared != null) {
      return shared;
    }
    state = state == null ? stateOf(connection) : state;
    state.written = true;
    return state.transaction;
  }

  /** Call it before the commit, and what it returns after. */
  @Nullable After commit(Connection connection) {
    if (open.get(connection) == null) {
      return null;
    }
    // PostgreSQL answers the commit of a failed transaction with a rollback, and no error.
    boolean aborted = drivers.transactionState(connection).equals("FAILED");
    return (result, thrown) -> {
      if (aborted || SqlStates.refusesCommit(thrown)) {
        end(connection, TransactionEnd.ROLLED_BACK);
      } else {
        end(connection, thrown == null ? TransactionEnd.COMMITTED : TransactionEnd.IN_DOUBT);
      }
    };
  }

  /** Switching auto-commit on commits, but only where it was off. */
  @Nullable After autoCommitOn(Connection connection) throws SQLException {
    return open.get(connection) == null || connection.isClosed() || connection.getAutoCommit()
        ? null
        : commit(connection);
  }

  void end(Connection connection, TransactionEnd given) {
    Open state = open.remove(connection);
    if (state != null) {
      TransactionEnd how =
          state.doubtful && given != TransactionEnd.COMMITTED ? TransactionEnd.IN_DOUBT : given;
      Transaction current = transactions.current();
      if (state.written && current != null && current.isUnmanaged()) {
        ends.put(current, how);
      }
      state.transaction.end(how);
    }
  }

  /** Any statement has failed. After a deadlock, only PostgreSQL still has its savepoints. */
  void failed(Connection connection, Throwable thrown) {
    if (SqlStates.isRollback(thrown) && drivers.transactionState(connection).isEmpty()) {
      end(connection, TransactionEnd.ROLLED_BACK);
    }
  }

  /** DDL has run on a database that commits first, as it may have even if the DDL failed. */
  void committedByDdl(Connection connection, boolean certainly) {
    Open state = open.get(connection);
    if (certainly) {
      end(connection, TransactionEnd.COMMITTED);
    } else if (state != null) {
      state.doubtful = true;
    }
  }

  void savepoint(Connection connection, Object key) {
    stateOf(connection).transaction.savepoint(key);
    Transaction around = withoutOwnSavepoints();
    if (around != null) {
      around.savepoint(key);
    }
  }

  void rollBackTo(Connection connection, Object key) {
    Open state = open.get(connection);
    if (state != null) {
      transactions.rollBack(state.transaction, key);
    }
    Transaction around = withoutOwnSavepoints();
    if (around != null) {
      transactions.rollBack(around, key);
    }
  }

  /** For SQL that controls the transaction. Call it before that runs, and its result after. */
  @Nullable After control(Connection connection, Sql sql) {
    if (sql.control() == SqlStatement.Control.COMMIT) {
      return commit(connection);
    }
    return (result, thrown) -> {
      if (thrown == null) {
        controlled(connection, sql);
      } else if (sql.control() == SqlStatement.Control.UNKNOWN) {
        end(connection, TransactionEnd.IN_DOUBT);
      }
    };
  }

  private void controlled(Connection connection, Sql sql) {
    switch (sql.control()) {
      case BEGIN -> begin(connection);
      case ROLLBACK -> end(connection, TransactionEnd.ROLLED_BACK);
      case SAVEPOINT -> {
        Object key = new Object();
        stateOf(connection).savepoints.put(sql.savepoint(), key);
        savepoint(connection, key);
      }
      case ROLLBACK_TO_SAVEPOINT -> {
        Open state = stateOf(connection);
        Object key = state.savepoints.get(sql.savepoint());
        if (key == null) {
          end(connection, TransactionEnd.IN_DOUBT);
        } else {
          rollBackTo(connection, key);
        }
      }
      case UNKNOWN -> end(connection, TransactionEnd.IN_DOUBT);
      default -> {}
    }
  }

  /** Inside a transaction, PostgreSQL ignores {@code BEGIN} and MariaDB commits. */
  private void begin(Connection connection) {
    if (drivers.transactionState(connection).isEmpty()) {
      end(connection, TransactionEnd.IN_DOUBT);
    }
    stateOf(connection).explicit = true;
  }

  private @Nullable Transaction distributed() {
    Transaction current = transactions.current();
    return current != null && distributed.get(current) != null ? current : null;
  }

  /** The thread's transaction, unless its manager tells the core of savepoints itself. */
  private @Nullable Transaction withoutOwnSavepoints() {
    Transaction current = transactions.current();
    return current != null && current.isUnmanaged() ? current : distributed();
  }

  private Open stateOf(Connection connection) {
    Open state = open.get(connection);
    if (state == null) {
      state = new Open(transactions.ofConnection());
      open.put(connection, state);
    }
    return state;
  }
}
