package dev.auditknot.agent.config;

import java.util.ArrayList;
import java.util.List;

/** The punctuation that all sources share: spaces, quotes, commas and brackets. */
final class Syntax {
  /** With the curly ones that word processors put in. */
  private static final String OPENING_QUOTES = "\"'\u201c\u2018";

  private static final String CLOSING_QUOTES = "\"'\u201d\u2019";

  private Syntax() {}

  /** Includes the no-break and zero-width spaces that come with text copied from a web page. */
  static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x200b || c == 0xfeff;
  }

  static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (end > start && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /** Where the quote that opens the text is closed, or -1. */
  static int closingQuote(String text) {
    int kind = text.isEmpty() ? -1 : OPENING_QUOTES.indexOf(text.charAt(0));
    return kind < 0 ? -1 : text.indexOf(CLOSING_QUOTES.charAt(kind), 1);
  }

  /** The text less the spaces and the one pair of quotes around it. */
  static String unquote(String text) {
    String trimmed = trim(text);
    int close = closingQuote(trimmed);
    return close > 0 && close == trimmed.length() - 1 ? trimmed.substring(1, close) : trimmed;
  }

  /** Drops each space but one between two words, so that {@code m(a, b)} equals {@code m(a,b)}. */
  static String compact(String text) {
    StringBuilder kept = new StringBuilder(text.length());
    boolean afterWord = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!isSpace(c)) {
        boolean word = Character.isJavaIdentifierPart(c);
        kept.append(word && afterWord && isSpace(text.charAt(i - 1)) ? " " : "").append(c);
        afterWord = word;
      }
    }
    return kept.toString();
  }

  /** The pieces between the commas that lie outside brackets and parentheses. */
  static List<String> splitAtCommas(String text) {
    List<String> pieces = new ArrayList<>();
    int start = 0;
    for (int comma = find(text, 0, ","); comma >= 0; comma = find(text, start, ",")) {
      pieces.add(text.substring(start, comma));
      start = comma + 1;
    }
    pieces.add(text.substring(start));
    return pieces;
  }

  /**
   * The first of these characters outside brackets and parentheses, or -1. No index holds an equals
   * sign, so one ends what was left open, and a stray bracket cannot hide the options after it.
   */
  static int find(String text, int from, String wanted) {
    int depth = 0;
    int hidden = -1;
    for (int i = from; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean match = wanted.indexOf(c) >= 0;
      if (match && (depth == 0 || c == '=')) {
        return i;
      } else if (match) {
        hidden = i;
      } else if (c == '[' || c == '(') {
        depth++;
      } else if ((c == ']' || c == ')') && depth > 0) {
        depth--;
        hidden = -1;
      } else if (c == '=' && hidden >= 0) {
        return hidden;
      }
    }
    return -1;
  }
}
