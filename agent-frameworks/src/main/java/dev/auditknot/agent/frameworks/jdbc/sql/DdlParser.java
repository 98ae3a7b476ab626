package dev.auditknot.agent.frameworks.jdbc.sql;

import org.jspecify.annotations.Nullable;

/** A statement that changes the schema or the grants, or truncates. */
final class DdlParser {
  private final Lexer in;

  DdlParser(Lexer in) {
    this.in = in;
  }

  SqlStatement read() {
    Token verb = in.token();
    in.next();
    if (verb == Token.ALTER && in.is("session")) {
      return new WriteScanner(in).read();
    }
    in.skipAll(
        "or",
        "replace",
        "global",
        "local",
        "temporary",
        "temp",
        "unlogged",
        "cached",
        "memory",
        "unique");
    boolean ofTable = in.skip(Token.TABLE) || verb == Token.TRUNCATE;
    String table = ofTable ? table(verb) : indexed();
    if (verb == Token.TRUNCATE) {
      return SqlStatement.write("truncate", table).and(new WriteScanner(in).read());
    }
    // CREATE TABLE ... AS may hold a write of its own.
    while (!in.atEnd() && !(ofTable && in.token() == Token.AS && in.depth() == 0)) {
      if (!ofTable && in.looksLikeDollarQuote()) {
        in.refuse();
      }
      in.next();
    }
    return SqlStatement.write("ddl", table).and(new WriteScanner(in).read());
  }

  private @Nullable String table(Token verb) {
    in.skipAll("if", "not", "exists", "only");
    if (in.token() == Token.SYMBOL || in.atEnd()) {
      in.refuse();
    }
    String table = TableName.read(in);
    in.skipAll("*");
    return in.token() == Token.COMMA || verb == Token.RENAME ? null : table;
  }

  private @Nullable String indexed() {
    if (!in.is("index")) {
      return null;
    }
    while (!in.atEnd() && in.token() != Token.ON) {
      in.next();
    }
    return in.skip(Token.ON) ? table(Token.ON) : null;
  }
}
