package dev.auditknot.agent.frameworks.jdbc.sql;

/** The ways in which databases tell quotes and comments from code. */
enum Dialect {
  POSTGRESQL,
  H2,
  MYSQL,
  /** With {@code NO_BACKSLASH_ESCAPES}. */
  MYSQL_PLAIN,
  SQL_SERVER,
  SQLITE,
  ORACLE;

  boolean mysql() {
    return this == MYSQL || this == MYSQL_PLAIN;
  }

  boolean nestsComments() {
    return this == POSTGRESQL || this == H2 || this == SQL_SERVER;
  }

  boolean quotesWithBrackets() {
    return this == SQL_SERVER || this == SQLITE;
  }
}
