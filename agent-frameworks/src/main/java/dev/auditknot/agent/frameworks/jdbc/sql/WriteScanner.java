package dev.auditknot.agent.frameworks.jdbc.sql;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Looks through the rest of a statement for writes. They may be anywhere: in a WITH, in a FINAL
 * TABLE, or, since SQL Server needs no semicolon, behind another statement.
 */
final class WriteScanner {
  private final Lexer in;
  private SqlStatement found = SqlStatement.READ;
  private @Nullable Set<String> withNames;
  private boolean inWith;
  private boolean settings;

  // The write that is being read. Later clauses may still change its verb and its table.
  private @Nullable String verb;
  private @Nullable String table;
  private int depth;
  private boolean mayBeAlias;
  private boolean inFrom;

  WriteScanner(Lexer in) {
    this.in = in;
  }

  SqlStatement readSettings() {
    settings = true;
    return read();
  }

  SqlStatement read() {
    if (in.token() == Token.WITH) {
      withNames = new HashSet<>();
      inWith = true;
    }
    while (!in.atEnd()) {
      if (inWith && in.depth() == 0 && withNames != null && in.token().canName()) {
        withNames.add(in.name().toLowerCase(Locale.ROOT));
      }
      if (in.depth() < depth) {
        finish();
      }
      if (!settings && (in.previous() == Token.DOT || in.previous() == Token.AS)) {
        in.next();
      } else {
        step();
      }
    }
    finish();
    return found;
  }

  /** Takes at least one token. */
  private void step() {
    switch (in.token()) {
      case INSERT, UPDATE, DELETE, MERGE, REPLACE, UPSERT -> write();
      case INTO -> into();
      case FROM, USING, JOIN, COMMA -> source();
      case CREATE, ALTER, DROP, TRUNCATE, GRANT, REVOKE, EXEC, EXECUTE -> command();
      case COMMIT, ROLLBACK, AUTOCOMMIT -> control();
      case WHERE, SELECT -> {
        inFrom &= in.depth() != depth;
        inWith &= in.depth() != 0;
        in.next();
      }
      default -> in.next();
    }
  }

  /** PostgreSQL allows a column to be named commit. */
  private void control() {
    boolean setting = in.token() == Token.AUTOCOMMIT;
    Token before = in.previous();
    in.next();
    boolean column =
        switch (before) {
          case SELECT, SET, WHERE, COMMA, OPEN -> true;
          default -> in.token() == Token.SYMBOL || in.token() == Token.COMMA;
        };
    if (setting ? settings : !column) {
      found = found.and(StatementParser.unknownControl());
    }
  }

  private void command() {
    boolean function = in.token() == Token.TRUNCATE;
    in.next();
    if (in.token().canName()
        || in.token() == Token.TABLE
        || (in.token() == Token.OPEN && !function)) {
      found = found.and(SqlStatement.OTHER);
    }
  }

  private void write() {
    Token word = in.token();
    Token before = in.previous();
    in.next();
    boolean leads = before == Token.SEMICOLON || (inWith && before == Token.CLOSE);
    if (!leads && (isClause(word, before) || !targetFollows(word))) {
      return;
    }
    finish();
    if (!leads && before != Token.OPEN) {
      found = found.and(SqlStatement.OTHER);
    }
    depth = in.depth() - (in.token() == Token.OPEN ? 1 : 0);
    inWith &= depth != 0;
    verb =
        switch (word) {
          case INSERT -> "insert";
          case UPDATE -> "update";
          case DELETE -> "delete";
          default -> "merge";
        };
    target(word);
  }

  /** FOR UPDATE, an upsert's UPDATE, or a branch of a MERGE. */
  private boolean isClause(Token word, Token before) {
    if (word == Token.UPDATE && (before == Token.DO || before == Token.KEY)) {
      verb = "insert".equals(verb) ? "merge" : verb;
      return true;
    }
    return before == Token.FOR
        || ("merge".equals(verb) && (before == Token.THEN || in.token() == Token.WHERE));
  }

  /** A word such as UPDATE with no table after it names a function or a column. */
  private boolean targetFollows(Token word) {
    return switch (word) {
      case DELETE -> in.token() == Token.FROM || in.token().canName();
      case REPLACE, UPSERT -> in.token() == Token.INTO;
      default -> in.token() == Token.INTO || in.token().canName();
    };
  }

  private void target(Token word) {
    boolean several = word == Token.INSERT && in.isAny("all", "first");
    skipModifiers();
    boolean introduced = in.skip(Token.INTO) || in.skip(Token.FROM);
    in.skipAll("only");
    if (!in.token().canName()
        && in.token() != Token.OPEN
        && in.token() != Token.VARIABLE
        && !several) {
      in.refuse();
    }
    table = several ? null : TableName.read(in);
    mayBeAlias = word == Token.UPDATE || word == Token.DELETE;
    if (mayBeAlias && !aloneBefore(word)) {
      table = null;
    }
    // In DELETE a FROM ..., a is one of the tables that follow, or their alias.
    inFrom = word == Token.DELETE && !introduced && in.token() == Token.FROM;
  }

  private void skipModifiers() {
    in.skipAll("low_priority", "high_priority", "delayed", "quick", "ignore");
    if (in.is("or")) {
      in.next();
      verb = in.token() == Token.REPLACE && "insert".equals(verb) ? "merge" : verb;
      in.next();
    }
    if (in.is("top")) {
      in.next();
      while (!in.atEnd() && in.depth() > depth) {
        in.next();
      }
      in.skip(Token.CLOSE);
      in.skipAll("percent");
    }
  }

  /** MySQL writes to several tables at once: UPDATE a, b SET and UPDATE a JOIN b SET. */
  private boolean aloneBefore(Token word) {
    boolean alone = in.token() != Token.COMMA;
    while (word == Token.UPDATE && !in.atEnd() && in.token() != Token.SET) {
      boolean joins =
          in.token() == Token.COMMA || in.token() == Token.JOIN || in.is("straight_join");
      alone &= !(joins && in.depth() == depth);
      in.next();
    }
    return alone;
  }

  /** The target of an UPDATE or a DELETE may be the alias of a table in its FROM. */
  private void source() {
    boolean here = mayBeAlias && in.depth() == depth;
    inFrom |= here && (in.token() == Token.FROM || in.token() == Token.USING);
    in.next();
    if (here && inFrom && table != null) {
      String source = TableName.read(in);
      in.skip(Token.AS);
      if (in.token().canName() && in.name().equalsIgnoreCase(table)) {
        table = source;
        mayBeAlias = false;
      }
    }
  }

  /** SELECT INTO makes a table, OUTPUT INTO fills one, and variables take values. */
  private void into() {
    in.next();
    if (in.token() == Token.VARIABLE) {
      return;
    }
    if (verb != null) {
      table = null;
    } else if (in.isAny("outfile", "dumpfile")) {
      found = found.and(SqlStatement.OTHER);
    } else {
      in.skipAll("temporary", "temp", "unlogged", "table");
      if (!in.token().canName()) {
        in.refuse();
      }
      found = found.and(SqlStatement.write("ddl", TableName.read(in)));
    }
  }

  private void finish() {
    if (verb != null) {
      // SQL Server writes through a WITH to the table behind it.
      boolean named =
          table != null && withNames != null && withNames.contains(table.toLowerCase(Locale.ROOT));
      found = found.and(SqlStatement.write(verb, named ? null : table));
    }
    verb = null;
    table = null;
    depth = 0;
    mayBeAlias = false;
    inFrom = false;
  }
}
