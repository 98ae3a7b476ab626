package dev.auditknot.agent.frameworks.jdbc.sql;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** What the SQLSTATE of an error says about its statement and its transaction. */
public final class SqlStates {
  /** In the class of rollbacks, but it says that the result is unknown. */
  private static final String COMPLETION_UNKNOWN = "40003";

  private SqlStates() {}

  /** Empty if the error has none. */
  public static String of(@Nullable Throwable thrown) {
    return thrown instanceof SQLException sql && sql.getSQLState() != null ? sql.getSQLState() : "";
  }

  /** The database has rolled the transaction back. */
  public static boolean isRollback(@Nullable Throwable thrown) {
    String state = of(thrown);
    return state.startsWith("40") && !state.equals(COMPLETION_UNKNOWN);
  }

  /** A commit that fails with a rollback or a broken constraint has certainly not happened. */
  public static boolean refusesCommit(@Nullable Throwable thrown) {
    return isRollback(thrown) || of(thrown).startsWith("23");
  }

  /** The database has refused a statement, as opposed to its answer having been lost. */
  public static boolean refusesStatement(Throwable thrown) {
    String state = of(thrown);
    return !state.isEmpty()
        && !state.equals(COMPLETION_UNKNOWN)
        && !state.startsWith("08")
        && !state.startsWith("57P")
        && !state.startsWith("HY")
        && !state.startsWith("9006");
  }
}
