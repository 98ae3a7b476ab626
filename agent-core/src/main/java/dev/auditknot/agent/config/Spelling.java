package dev.auditknot.agent.config;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds what a misspelt word was meant to be. */
public final class Spelling {
  /** Longer words are compared by their beginning, which bounds the time. */
  private static final int MAX_COMPARED_CHARS = 256;

  private Spelling() {}

  /** The candidate that is most like the word, if it is like enough to have been meant. */
  public static Optional<String> nearest(String word, Collection<String> candidates) {
    if (candidates.isEmpty()) {
      return Optional.empty();
    }
    String closest = closest(word, candidates);
    boolean plausible = distance(word, closest) <= Math.max(1, closest.length() / 3);
    return plausible ? Optional.of(closest) : Optional.empty();
  }

  /** The end of a message, {@code ; did you mean "x"?}, or nothing if no candidate is near. */
  public static String hint(String word, Collection<String> candidates) {
    Optional<String> nearest = nearest(word, candidates);
    return nearest.isEmpty() ? "" : "; did you mean " + OptionException.quote(nearest.get()) + "?";
  }

  /** The candidate that is most like the word, however unlike. */
  static String closest(String word, Collection<String> candidates) {
    String closest = "";
    int least = Integer.MAX_VALUE;
    for (String candidate : candidates) {
      int distance = distance(word, candidate);
      if (distance < least) {
        least = distance;
        closest = candidate;
      }
    }
    return closest;
  }

  /** Edits between two words in any letter case; swapping two neighbours is one edit. */
  private static int distance(String first, String second) {
    char[] a = compared(first);
    char[] b = compared(second);
    int[][] edits = new int[a.length + 1][b.length + 1];
    for (int i = 0; i <= a.length; i++) {
      for (int j = 0; j <= b.length; j++) {
        int least = Math.max(i, j);
        if (i > 0 && j > 0) {
          least = edits[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
          least = Math.min(least, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        }
        if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
          least = Math.min(least, edits[i - 2][j - 2] + 1);
        }
        edits[i][j] = least;
      }
    }
    return edits[a.length][b.length];
  }

  private static char[] compared(String word) {
    String beginning = word.substring(0, Math.min(word.length(), MAX_COMPARED_CHARS));
    return beginning.toLowerCase(Locale.ROOT).toCharArray();
  }
}
