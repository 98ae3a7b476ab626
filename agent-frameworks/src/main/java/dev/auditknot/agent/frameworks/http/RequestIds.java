package dev.auditknot.agent.frameworks.http;

import dev.auditknot.agent.context.RandomIds;
import org.jspecify.annotations.Nullable;

/** The correlation id of a request. */
final class RequestIds {
  private static final int MAX_CHARS = 128;
  private static final String MARKS = "-_.:=+/@";

  private RequestIds() {}

  /** The one that the client gave if it is well formed, else a new one. */
  static String of(@Nullable String given) {
    return given != null && isWellFormed(given) ? given : RandomIds.next();
  }

  private static boolean isWellFormed(String text) {
    boolean wellFormed = text.length() <= MAX_CHARS;
    for (int i = 0; wellFormed && i < text.length(); i++) {
      char c = text.charAt(i);
      wellFormed = (c <= 'z' && Character.isLetterOrDigit(c)) || MARKS.indexOf(c) >= 0;
    }
    return wellFormed;
  }
}
