package dev.auditknot.agent.frameworks.jdbc.sql;

import dev.auditknot.agent.frameworks.jdbc.sql.SqlStatement.Control;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One dialect's reading of a string: each statement in it is told by its first words. */
final class StatementParser {
  private final Lexer in;

  StatementParser(Lexer in) {
    this.in = in;
  }

  /** Null if the dialect would refuse the string before any of it had an effect. */
  @Nullable SqlStatement read() {
    SqlStatement all = SqlStatement.READ;
    do {
      in.next();
      SqlStatement one = statement();
      if (in.refused()) {
        return all == SqlStatement.READ ? null : all.and(SqlStatement.OTHER);
      }
      all = all.and(one);
    } while (in.token() != Token.EOF);
    return all;
  }

  private SqlStatement statement() {
    // JDBC's escape: {call p} or {? = call p}.
    while (in.isAny("{", "?", "=")) {
      in.next();
    }
    return switch (in.token()) {
      case EOF, SEMICOLON -> SqlStatement.READ;
      case SELECT, WITH, VALUES, TABLE, OPEN, INSERT, UPDATE, DELETE, MERGE, REPLACE, UPSERT ->
          rest();
      case CREATE, ALTER, DROP, TRUNCATE, RENAME, COMMENT, GRANT, REVOKE ->
          new DdlParser(in).read();
      case CALL, EXEC, EXECUTE -> call();
      case SHOW -> skipped(SqlStatement.READ);
      case EXPLAIN, DESC, DESCRIBE -> explain();
      case SET -> set();
      case BEGIN, START -> begin();
      case COMMIT, END, ROLLBACK -> end();
      case SAVEPOINT, SAVE, RELEASE -> savepoint();
      case XA -> skipped(unknownControl());
      default -> other();
    };
  }

  private SqlStatement other() {
    if (in.token() == Token.SYMBOL || in.is("#")) {
      in.refuse();
    }
    if (in.isAny(
        "use", "reset", "discard", "fetch", "close", "listen", "unlisten", "lock", "unlock")) {
      return rest();
    }
    if (in.is("abort")) {
      return end();
    }
    if (in.is("prepare")) {
      in.next();
      return skipped(in.is("transaction") ? unknownControl() : SqlStatement.OTHER);
    }
    return in.is("copy") ? copy() : unknown();
  }

  private SqlStatement copy() {
    in.next();
    String table = TableName.read(in);
    while (!in.atEnd() && (in.depth() > 0 || in.token() == Token.CLOSE)) {
      in.next();
    }
    return in.token() == Token.FROM ? skipped(SqlStatement.write("insert", table)) : unknown();
  }

  private SqlStatement rest() {
    return new WriteScanner(in).read();
  }

  /** A block or a command that may do anything. */
  private SqlStatement unknown() {
    return SqlStatement.OTHER.and(rest());
  }

  private SqlStatement skipped(SqlStatement result) {
    while (!in.atEnd()) {
      in.next();
    }
    return result;
  }

  private SqlStatement call() {
    boolean execute = in.token() == Token.EXECUTE;
    in.next();
    // H2 and HSQLDB read a sequence so.
    if (in.isAny("next", "current")) {
      in.next();
      if (in.is("value")) {
        return rest();
      }
    }
    // EXECUTE may run a prepared statement of any kind, and EXEC (...) any text.
    return execute || in.token() == Token.OPEN
        ? unknown()
        : SqlStatement.write("call", null).and(rest());
  }

  /** With ANALYZE, most databases run the statement and some do not. */
  private SqlStatement explain() {
    boolean runs = false;
    while (!in.atEnd()) {
      in.next();
      runs |= in.token() == Token.ANALYZE || in.token() == Token.ANALYSE;
      if (runs) {
        return rest() == SqlStatement.READ ? SqlStatement.READ : SqlStatement.OTHER;
      }
    }
    return SqlStatement.READ;
  }

  private SqlStatement set() {
    in.next();
    in.skipAll("@@");
    boolean beyondSession =
        in.isAny("password", "global", "persist", "persist_only", "default", "statement", "salt");
    return beyondSession ? unknown() : new WriteScanner(in).readSettings();
  }

  private SqlStatement begin() {
    boolean start = in.token() == Token.START;
    in.next();
    boolean transaction =
        in.isAny(
            "transaction",
            "tran",
            "work",
            "isolation",
            "read",
            "deferred",
            "immediate",
            "exclusive");
    return transaction || (!start && in.atEnd())
        ? SqlStatement.controlling(Control.BEGIN, 0).and(rest())
        : unknown();
  }

  private SqlStatement end() {
    boolean commit = in.token() == Token.COMMIT || in.token() == Token.END;
    in.next();
    in.skipAll("work", "transaction", "tran");
    if (!commit && in.skip(Token.TO)) {
      return named(Control.ROLLBACK_TO_SAVEPOINT);
    }
    // What follows may be AND CHAIN, PREPARED, or in SQL Server the name of a savepoint.
    return in.atEnd()
        ? SqlStatement.controlling(commit ? Control.COMMIT : Control.ROLLBACK, 0)
        : unknownControl().and(rest());
  }

  private SqlStatement savepoint() {
    Control control = in.token() == Token.RELEASE ? Control.RELEASE_SAVEPOINT : Control.SAVEPOINT;
    in.next();
    in.skipAll("transaction", "tran", "to");
    return named(control);
  }

  private SqlStatement named(Control control) {
    in.skip(Token.SAVEPOINT);
    if (!in.token().canName()) {
      return unknownControl().and(rest());
    }
    long hash = 0xcbf29ce484222325L;
    String name = in.name().toLowerCase(Locale.ROOT);
    for (int i = 0; i < name.length(); i++) {
      hash = (hash ^ name.charAt(i)) * 0x100000001b3L;
    }
    in.next();
    return SqlStatement.controlling(control, hash).and(rest());
  }

  static SqlStatement unknownControl() {
    return SqlStatement.controlling(Control.UNKNOWN, 0);
  }
}
