package dev.auditknot.agent.frameworks.jdbc;

import dev.auditknot.agent.value.Members;
import java.sql.Connection;
import java.util.List;
import java.util.regex.Pattern;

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
}
