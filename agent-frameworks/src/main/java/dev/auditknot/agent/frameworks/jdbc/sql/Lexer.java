package dev.auditknot.agent.frameworks.jdbc.sql;

/** Splits a string into tokens as one dialect does, in one pass and with no copy of the text. */
final class Lexer {
  private final String sql;
  private final Dialect dialect;
  private Token token = Token.SEMICOLON;
  private Token previous = Token.SEMICOLON;
  private int start;
  private int at;
  private int depth;
  private boolean dialectMatters;
  private boolean refused;
  private boolean inExecutedComment;

  Lexer(String sql, Dialect dialect) {
    this.sql = sql;
    this.dialect = dialect;
  }

  Token token() {
    return token;
  }

  Token previous() {
    return previous;
  }

  /** How many parentheses are open, with the current token. */
  int depth() {
    return depth;
  }

  /** Whether another dialect may have split the text so far in another way. */
  boolean dialectMatters() {
    return dialectMatters;
  }

  /** Whether the dialect cannot run the text so far. */
  boolean refused() {
    return refused;
  }

  void refuse() {
    refused = true;
  }

  boolean atEnd() {
    return token == Token.EOF || token == Token.SEMICOLON;
  }

  /** Whether the token is this word, unquoted. */
  boolean is(String word) {
    return at - start == word.length() && sql.regionMatches(true, start, word, 0, word.length());
  }

  boolean isAny(String... words) {
    for (String word : words) {
      if (is(word)) {
        return true;
      }
    }
    return false;
  }

  boolean skip(Token expected) {
    boolean found = token == expected;
    if (found) {
      next();
    }
    return found;
  }

  void skipAll(String... words) {
    while (isAny(words)) {
      next();
    }
  }

  /** Whether the token is what another dialect takes for a dollar quote. */
  boolean looksLikeDollarQuote() {
    return token == Token.WORD && at - start > 1 && sql.charAt(start) == '$';
  }

  /** The token as a name, without its quotes. */
  String name() {
    if (token != Token.QUOTED) {
      return sql.substring(start, at);
    }
    String quote = sql.substring(at - 1, at);
    return sql.substring(start + 1, at - 1).replace(quote + quote, quote);
  }

  void next() {
    previous = token;
    skipBlanks();
    start = at;
    token = at < sql.length() ? scan(sql.charAt(at++)) : Token.EOF;
    if (depth < 0 || (depth > 0 && atEnd())) {
      refused = true;
    }
  }

  private Token scan(char c) {
    if (letter(c)) {
      return word();
    }
    return switch (c) {
      case '\'' -> quoted(c, dialect == Dialect.MYSQL, Token.LITERAL);
      case '"' -> quoted(c, dialect == Dialect.MYSQL, Token.QUOTED);
      case '`' -> quoted(c, false, Token.QUOTED);
      case '[', '$', '#' -> disputed(c);
      case '(', ')' -> parenthesis(c);
      case ',' -> Token.COMMA;
      case '.' -> Token.DOT;
      case ';' -> Token.SEMICOLON;
      case '?' -> Token.VARIABLE;
      case '@', ':' -> variable();
      default -> symbol(c);
    };
  }

  private Token parenthesis(char c) {
    depth += c == '(' ? 1 : -1;
    return c == '(' ? Token.OPEN : Token.CLOSE;
  }

  private Token variable() {
    // MySQL has @@session.autocommit, which must stay a word.
    if (peek(at) == '@') {
      at++;
      return Token.SYMBOL;
    }
    skipWord();
    return Token.VARIABLE;
  }

  private Token symbol(char c) {
    if (!digit(c)) {
      refused |= c == '\\';
      return Token.SYMBOL;
    }
    // SQL Server needs no blank after a number, so letters begin the next token.
    while (digit(peek(at))) {
      at++;
    }
    if (peek(at) == '.') {
      at++;
    }
    return Token.LITERAL;
  }

  private Token word() {
    skipWord();
    if (peek(at) == '\'') {
      if (is("e") && dialect == Dialect.POSTGRESQL) {
        at++;
        return quoted('\'', true, Token.LITERAL);
      }
      if (is("q") || is("nq")) {
        dialectMatters = true;
        if (dialect == Dialect.ORACLE) {
          char open = peek(at + 1);
          int pair = "[({<".indexOf(open);
          return until((pair < 0 ? open : "])}>".charAt(pair)) + "'", at + 2);
        }
      }
    }
    return Token.ofWord(sql, start, at);
  }

  private void skipWord() {
    for (char c = peek(at); letter(c) || digit(c) || c == '$' || hashInName(c); c = peek(at)) {
      at++;
    }
  }

  private boolean hashInName(char c) {
    dialectMatters |= c == '#';
    return c == '#' && (dialect == Dialect.SQL_SERVER || dialect == Dialect.ORACLE);
  }

  private Token disputed(char c) {
    dialectMatters = true;
    if (c == '[') {
      return dialect.quotesWithBrackets() ? quoted(']', false, Token.QUOTED) : Token.SYMBOL;
    }
    if (c == '#') {
      return dialect == Dialect.SQL_SERVER ? word() : Token.SYMBOL;
    }
    if (digit(peek(at))) {
      return variable();
    }
    return dialect == Dialect.POSTGRESQL || dialect == Dialect.H2 ? dollarQuoted() : word();
  }

  private Token dollarQuoted() {
    while (letter(peek(at)) || digit(peek(at))) {
      at++;
    }
    // The tag has a $ only at its ends, so the search for it is linear.
    return peek(at) == '$' ? until(sql.substring(start, at + 1), at + 1) : Token.SYMBOL;
  }

  private Token until(String close, int from) {
    int end = sql.indexOf(close, from);
    if (end < 0) {
      return unclosed();
    }
    at = end + close.length();
    return Token.LITERAL;
  }

  private Token quoted(char quote, boolean backslashes, Token kind) {
    while (at < sql.length()) {
      char c = sql.charAt(at++);
      if (c == '\\') {
        dialectMatters = true;
        at += backslashes ? 1 : 0;
      } else if (c == quote) {
        if (peek(at) != quote) {
          return kind;
        }
        at++;
      }
    }
    return unclosed();
  }

  private Token unclosed() {
    at = sql.length();
    refused = true;
    return Token.LITERAL;
  }

  private void skipBlanks() {
    while (at < sql.length()) {
      char c = sql.charAt(at);
      if (blank(c)) {
        at++;
      } else if (letter(c) || !skipComment(c, peek(at + 1))) {
        return;
      }
    }
  }

  private boolean skipComment(char c, char second) {
    if (c == '/' && second == '*') {
      skipBlockComment();
    } else if (c == '*' && second == '/' && inExecutedComment) {
      inExecutedComment = false;
      at += 2;
    } else if (startsLineComment(c, second)) {
      skipLine();
    } else {
      return false;
    }
    return true;
  }

  private boolean startsLineComment(char c, char second) {
    if (c == '-' && second == '-') {
      boolean spaced = peek(at + 2) <= ' ';
      dialectMatters |= !spaced;
      return spaced || !dialect.mysql();
    }
    if (c == '/' && second == '/') {
      dialectMatters = true;
      return dialect == Dialect.H2;
    }
    return c == '#' && dialect.mysql();
  }

  private void skipLine() {
    for (; at < sql.length() && sql.charAt(at) != '\n'; at++) {
      if (sql.charAt(at) == '\r' && peek(at + 1) != '\n') {
        dialectMatters = true;
        if (dialect.nestsComments()) {
          return;
        }
      }
    }
  }

  private void skipBlockComment() {
    at += 2;
    if (sql.startsWith("!", at) || sql.startsWith("M!", at)) {
      dialectMatters = true;
      if (dialect.mysql()) {
        inExecutedComment = true;
        at = sql.indexOf('!', at) + 1;
        while (digit(peek(at))) {
          at++;
        }
        return;
      }
    }
    skipToEndOfComment();
  }

  private void skipToEndOfComment() {
    int open = 1;
    while (open > 0 && at < sql.length()) {
      int step = sql.startsWith("*/", at) ? -1 : 0;
      if (sql.startsWith("/*", at)) {
        dialectMatters = true;
        step = dialect.nestsComments() ? 1 : 0;
      }
      open += step;
      at += step == 0 ? 1 : 2;
    }
    refused |= open > 0;
  }

  private char peek(int index) {
    return index < sql.length() ? sql.charAt(index) : '\0';
  }

  private static boolean letter(char c) {
    return c < 128 ? ((c | 32) >= 'a' && (c | 32) <= 'z') || c == '_' : !blank(c);
  }

  private static boolean digit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean blank(char c) {
    return c <= ' ' || (c > 127 && (Character.isSpaceChar(c) || c == 0x85 || c == 0xfeff));
  }
}
