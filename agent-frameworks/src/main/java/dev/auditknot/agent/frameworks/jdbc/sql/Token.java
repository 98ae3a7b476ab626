package dev.auditknot.agent.frameworks.jdbc.sql;

import java.util.Arrays;

/** The kinds of token. Each constant from {@link #ALTER} on is the keyword of that name. */
enum Token {
  EOF,
  WORD,
  QUOTED,
  LITERAL,
  VARIABLE,
  OPEN,
  CLOSE,
  COMMA,
  DOT,
  SEMICOLON,
  SYMBOL,
  ALTER,
  ANALYSE,
  ANALYZE,
  AS,
  AUTOCOMMIT,
  BEGIN,
  CALL,
  COMMENT,
  COMMIT,
  CREATE,
  DELETE,
  DESC,
  DESCRIBE,
  DO,
  DROP,
  END,
  EXEC,
  EXECUTE,
  EXPLAIN,
  FOR,
  FROM,
  GRANT,
  INSERT,
  INTO,
  JOIN,
  KEY,
  MERGE,
  ON,
  RELEASE,
  RENAME,
  REPLACE,
  REVOKE,
  ROLLBACK,
  SAVE,
  SAVEPOINT,
  SELECT,
  SET,
  SHOW,
  START,
  TABLE,
  THEN,
  TO,
  TRUNCATE,
  UPDATE,
  UPSERT,
  USING,
  VALUES,
  WHERE,
  WITH,
  XA;

  private static final int LONGEST = 10;
  private static final Token[][] KEYWORDS = new Token[(LONGEST + 1) * 32][0];

  static {
    for (Token token : values()) {
      if (token.keyword()) {
        int slot = slot(token.name().length(), token.name().charAt(0));
        KEYWORDS[slot] = Arrays.copyOf(KEYWORDS[slot], KEYWORDS[slot].length + 1);
        KEYWORDS[slot][KEYWORDS[slot].length - 1] = token;
      }
    }
  }

  boolean keyword() {
    return compareTo(ALTER) >= 0;
  }

  /** Most keywords are allowed as names by some database. */
  boolean canName() {
    return switch (this) {
      case WORD, QUOTED -> true;
      case SELECT, FROM, WHERE, SET, VALUES, INTO, TABLE, ON, AS, WITH, USING, JOIN -> false;
      default -> keyword();
    };
  }

  static Token ofWord(String sql, int start, int end) {
    int length = end - start;
    if (length <= LONGEST) {
      for (Token token : KEYWORDS[slot(length, sql.charAt(start))]) {
        if (sql.regionMatches(true, start, token.name(), 0, length)) {
          return token;
        }
      }
    }
    return WORD;
  }

  private static int slot(int length, char first) {
    return length * 32 + (first & 31);
  }
}
