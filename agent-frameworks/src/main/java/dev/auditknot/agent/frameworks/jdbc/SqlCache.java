package dev.auditknot.agent.frameworks.jdbc;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Spares the lexer for a string that was seen lately: an ORM prepares the same few again and again,
 * and each wrapper passes its string on. Any thread may use it, since a lost entry is made again.
 */
final class SqlCache {
  private static final int SLOTS = 1024;

  /** Holds its text weakly, since that may be long, or have a secret in it. */
  private static final class Seen extends WeakReference<String> {
    final Sql sql;

    Seen(String text, Sql sql) {
      super(text);
      this.sql = sql;
    }
  }

  private final @Nullable Seen[] recent = new Seen[SLOTS];

  Sql of(@Nullable String text) {
    if (text == null) {
      return Sql.READ;
    }
    int slot = System.identityHashCode(text) & (SLOTS - 1);
    Seen seen = recent[slot];
    if (seen == null || !seen.refersTo(text)) {
      seen = new Seen(text, Sql.of(text));
      recent[slot] = seen;
    }
    return seen.sql;
  }
}
