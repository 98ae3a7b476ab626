package dev.auditknot.agent.frameworks.jdbc;

import dev.auditknot.agent.value.Members;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What JDBC leaves to each driver and database. Nothing here talks to a database. */
final class Drivers {
  /** They roll back on closing, and tell a statement's count as often as they are asked. */
  private static final List<String> KNOWN =
      List.of(
          "org.postgresql.", "org.mariadb.", "com.mysql.", "org.h2.", "com.microsoft.sqlserver.");

  private static final Pattern KEEPS_TRANSACTION =
      Pattern.compile("(?i)\\s*+(create|drop)\\s++(or\\s++replace\\s++)?temporary\\s");

  private final Members members;

  Drivers(Members members) {
    this.members = members;
  }

  static boolean isKnown(Object driverObject) {
    String name = driverObject.getClass().getName();
    for (String beginning : KNOWN) {
      if (name.startsWith(beginning)) {
        return true;
      }
    }
    return false;
  }

  /** MySQL's and MariaDB's temporary tables are the exception to their commit before DDL. */
  static boolean isTemporary(String ddl) {
    return KEEPS_TRANSACTION.matcher(ddl).lookingAt()
        || ddl.endsWith(" TRANSACTIONAL")
        || ddl.endsWith(" transactional");
  }

  /** PostgreSQL's {@code IDLE}, {@code OPEN} or {@code FAILED}; empty for any other driver. */
  String transactionState(Connection connection) {
    try {
      return connection.getClass().getName().startsWith("org.postgresql.")
          ? String.valueOf(members.read(connection, "transactionState"))
          : "";
    } catch (ReflectiveOperationException e) {
      return "";
    }
  }

  static String sqlState(@Nullable Throwable thrown) {
    return thrown instanceof SQLException sql && sql.getSQLState() != null ? sql.getSQLState() : "";
  }

  /** The database has rolled the transaction back. 40003 says that the result is unknown. */
  static boolean isRollback(@Nullable Throwable thrown) {
    return sqlState(thrown).startsWith("40") && !sqlState(thrown).equals("40003");
  }

  /** The database has answered with a refusal, so the answer was not just lost. */
  static boolean isRefusal(Throwable thrown) {
    String state = sqlState(thrown);
    return !state.isEmpty()
        && !state.equals("40003")
        && !state.startsWith("08")
        && !state.startsWith("57P")
        && !state.startsWith("HY")
        && !state.startsWith("9006");
  }
}
