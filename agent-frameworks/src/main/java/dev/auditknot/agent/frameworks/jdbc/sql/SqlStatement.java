package dev.auditknot.agent.frameworks.jdbc.sql;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one string of SQL does. It keeps no part of the text but a table's name, and is immutable.
 *
 * <p>The database is not known. A string that databases split differently is read as each of them
 * would, and is {@code other} unless all that could run it agree. What a function, a trigger or a
 * cascade writes cannot be seen.
 */
public final class SqlStatement {
  /** What the string does to the connection's transaction. */
  public enum Control {
    NONE,
    BEGIN,
    COMMIT,
    ROLLBACK,
    SAVEPOINT,
    ROLLBACK_TO_SAVEPOINT,
    RELEASE_SAVEPOINT,
    /** Several of these, one of them beside a write, {@code SET autocommit} or {@code XA}. */
    UNKNOWN
  }

  static final SqlStatement READ = new SqlStatement(null, null, Control.NONE, 0);
  static final SqlStatement OTHER = write("other", null);

  private final @Nullable String verb;
  private final @Nullable String table;
  private final Control control;
  private final long savepoint;

  private SqlStatement(
      @Nullable String verb, @Nullable String table, Control control, long savepoint) {
    this.verb = verb;
    this.table = table;
    this.control = control;
    this.savepoint = savepoint;
  }

  /** Takes any text, in time that is linear in its length. */
  public static SqlStatement of(String sql) {
    Lexer first = new Lexer(sql, Dialect.POSTGRESQL);
    SqlStatement agreed = new StatementParser(first).read();
    if (first.dialectMatters()) {
      for (Dialect dialect : Dialect.values()) {
        if (dialect != Dialect.POSTGRESQL) {
          agreed = agreement(agreed, new StatementParser(new Lexer(sql, dialect)).read());
        }
      }
    }
    return agreed == null ? OTHER : agreed;
  }

  /**
   * One of insert, update, delete, merge, truncate, call, ddl and other; null if the string only
   * reads, sets the session's state or controls the transaction. An insert that may overwrite a row
   * is a merge.
   */
  public @Nullable String verb() {
    return verb;
  }

  /** Unquoted, with its schema if one is given; null for none, for several, and in doubt. */
  public @Nullable String table() {
    return table;
  }

  public Control control() {
    return control;
  }

  /** A hash of the savepoint's name, whatever its case, for the three controls that name one. */
  public long savepoint() {
    return savepoint;
  }

  static SqlStatement write(String verb, @Nullable String table) {
    return new SqlStatement(verb, table, Control.NONE, 0);
  }

  static SqlStatement controlling(Control control, long savepoint) {
    return new SqlStatement(null, null, control, savepoint);
  }

  /** This and then {@code next}, in one string. */
  SqlStatement and(SqlStatement next) {
    if (this == READ || next == READ) {
      return this == READ ? next : this;
    }
    Control both = controlBeside(next);
    if (verb == null || next.verb == null) {
      SqlStatement write = verb == null ? next : this;
      return new SqlStatement(write.verb, write.table, both, 0);
    }
    return new SqlStatement(
        verb.equals(next.verb) ? verb : "other",
        Objects.equals(table, next.table) ? table : null,
        both,
        0);
  }

  private Control controlBeside(SqlStatement other) {
    return control == Control.NONE && other.control == Control.NONE
        ? Control.NONE
        : Control.UNKNOWN;
  }

  /** Null is the reading of a dialect that would refuse the string. */
  private static @Nullable SqlStatement agreement(
      @Nullable SqlStatement one, @Nullable SqlStatement other) {
    if (one == null || other == null) {
      return one == null ? other : one;
    }
    boolean same =
        Objects.equals(one.verb, other.verb)
            && Objects.equals(one.table, other.table)
            && one.control == other.control
            && one.savepoint == other.savepoint;
    return same ? one : new SqlStatement("other", null, one.controlBeside(other), 0);
  }
}
