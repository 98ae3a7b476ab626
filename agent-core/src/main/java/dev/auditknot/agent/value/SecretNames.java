package dev.auditknot.agent.value;

import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.ValuePath;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * {@code redact.names}. Letter case and separators do not matter, so {@code api_key} is found in
 * {@code X-API-Key} and {@code userApiKeys}. A secret must be whole words, so that {@code pin} is
 * not found in {@code shipping}; a longer one, which is less often there by chance, need not be.
 */
public final class SecretNames {
  /** From this length on a secret may begin inside a word, as in {@code accesstoken}. */
  private static final int OPEN_START_CHARS = 5;

  /** From this length on it may also end inside one, as in {@code passwordhash}. */
  private static final int OPEN_END_CHARS = 8;

  /** Properties that say nothing of their content, which is then judged by its owner's name. */
  private static final Set<String> NEUTRAL_NAMES = Set.of("value", "text", "chars", "bytes");

  private final List<String> secrets = new ArrayList<>();

  public SecretNames(List<String> names) {
    for (String name : names) {
      String letters = Words.of(name).letters;
      if (!letters.isEmpty()) {
        secrets.add(letters);
      }
    }
  }

  /**
   * Whether a path that names no redaction is redacted for its names.
   *
   * @param detailName null for the path of an id
   */
  public boolean hide(MethodPlan plan, ValuePath path, @Nullable String detailName) {
    int argument = path.argumentIndex(plan.parameterNames());
    String name =
        Objects.requireNonNullElse(argument < 0 ? null : plan.parameterNames().get(argument), "");
    for (String step : path.properties()) {
      String property = step.replace(ValuePath.CALL, "");
      name = NEUTRAL_NAMES.contains(property) ? name : property;
    }
    return path.redaction() == null
        && (detailName == null ? end(name) : occurIn(name) || occurIn(detailName));
  }

  /** Whether a secret is anywhere in the name. */
  public boolean occurIn(String name) {
    return find(Words.of(name), false);
  }

  /** Whether the name ends in a secret: {@code resetToken} does, {@code tokenId} does not. */
  public boolean end(String name) {
    return find(Words.of(name), true);
  }

  private boolean find(Words name, boolean onlyLast) {
    String letters = name.letters;
    for (String secret : secrets) {
      for (int at = letters.indexOf(secret); at >= 0; at = letters.indexOf(secret, at + 1)) {
        int end = at + secret.length();
        int pluralEnd = letters.startsWith("s", end) ? end + 1 : end;
        boolean starts = name.bounds.get(at) || secret.length() >= OPEN_START_CHARS;
        boolean ends =
            onlyLast
                ? pluralEnd == letters.length()
                : name.bounds.get(end)
                    || name.bounds.get(pluralEnd)
                    || secret.length() >= OPEN_END_CHARS;
        if (starts && ends) {
          return true;
        }
      }
    }
    return false;
  }

  /** A name's letters and digits in lower case, and where in them words begin and end. */
  private record Words(String letters, BitSet bounds) {
    static Words of(String name) {
      StringBuilder letters = new StringBuilder(name.length());
      BitSet bounds = new BitSet();
      for (int i = 0; i < name.length(); i++) {
        if (i == 0 || beginsWord(name, i)) {
          bounds.set(letters.length());
        }
        if (Character.isLetterOrDigit(name.charAt(i))) {
          letters.append(Character.toLowerCase(name.charAt(i)));
        }
      }
      bounds.set(letters.length());
      return new Words(letters.toString(), bounds);
    }

    private static boolean beginsWord(String name, int at) {
      char before = name.charAt(at - 1);
      char here = name.charAt(at);
      if (!Character.isLetter(before) || !Character.isLetter(here)) {
        return true;
      }
      boolean lowerFollows = at + 1 < name.length() && Character.isLowerCase(name.charAt(at + 1));
      return Character.isUpperCase(here) && (Character.isLowerCase(before) || lowerFollows);
    }
  }
}
