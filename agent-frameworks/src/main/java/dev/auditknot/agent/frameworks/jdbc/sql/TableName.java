package dev.auditknot.agent.frameworks.jdbc.sql;

import org.jspecify.annotations.Nullable;

/** Reads a name with its dots. */
final class TableName {
  /** Longer than any database's catalog, schema and table together. */
  private static final int LONGEST = 520;

  private TableName() {}

  /** Leaves the lexer behind the name. Null if there is none, or none that a table could have. */
  static @Nullable String read(Lexer in) {
    if (!in.token().canName()) {
      return null;
    }
    StringBuilder name = new StringBuilder(in.name());
    in.next();
    while (in.skip(Token.DOT)) {
      name.append('.');
      if (in.token() == Token.QUOTED || in.token() == Token.WORD || in.token().keyword()) {
        name.append(in.name());
        in.next();
      }
    }
    // A quote is the rest of U&"...", and a variable a link to another database.
    boolean whole = !in.is("&") && in.token() != Token.VARIABLE;
    return whole
            && !name.isEmpty()
            && name.length() <= LONGEST
            && name.charAt(name.length() - 1) != '.'
        ? name.toString()
        : null;
  }
}
