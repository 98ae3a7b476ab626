package dev.auditknot.agent.frameworks.jdbc;

import dev.auditknot.agent.frameworks.jdbc.sql.SqlStatement;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What is kept of a string of SQL: what it does, and none of its text. */
final class Sql {
  static final Sql READ = new Sql(SqlStatement.of("select 1"), "");

  /** How H2's driver runs the first phase of a commit. It changes no row. */
  private static final Pattern H2_PREPARE = Pattern.compile("PREPARE COMMIT [\\w|\"-]++");

  final @Nullable String verb;
  final @Nullable String table;

  /** Whether some databases commit the open transaction for it. */
  final boolean mayCommit;

  private final SqlStatement statement;
  private final boolean beginsXa;

  private Sql(SqlStatement statement, String text) {
    this.statement = statement;
    verb = statement.verb();
    table = statement.table();
    mayCommit = ("ddl".equals(verb) && !Drivers.isTemporary(text)) || "truncate".equals(verb);
    beginsXa = text.regionMatches(true, 0, "XA START", 0, "XA START".length());
  }

  static Sql of(String text) {
    if (H2_PREPARE.matcher(text).matches()) {
      return READ;
    }
    SqlStatement statement = SqlStatement.of(text);
    boolean reads = statement.verb() == null && statement.control() == SqlStatement.Control.NONE;
    return reads ? READ : new Sql(statement, text);
  }

  SqlStatement.Control control() {
    return beginsXa ? SqlStatement.Control.BEGIN : statement.control();
  }

  long savepoint() {
    return statement.savepoint();
  }

  /** Whether a driver's count for it is a number of rows. */
  boolean countsRows() {
    return "insert".equals(verb)
        || "update".equals(verb)
        || "delete".equals(verb)
        || "merge".equals(verb);
  }

  boolean doesTheSameAs(Sql other) {
    return Objects.equals(verb, other.verb)
        && Objects.equals(table, other.table)
        && control() == other.control()
        && mayCommit == other.mayCommit;
  }
}
