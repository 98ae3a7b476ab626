package dev.auditknot.agent.plan;

import dev.auditknot.Redaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Where a value comes from, such as {@code arg0.card.number|mask}.
 *
 * @param root {@code this}, {@code result}, {@code arg<N>} or a parameter's name
 * @param redaction null if the path names none, which leaves the choice to {@code redact.names}
 * @param after whether it is read when the call has ended, as one from {@code result} always is
 */
public record ValuePath(
    String root, List<String> properties, @Nullable Redaction redaction, boolean after) {
  /** Ends a property that names a method with no parameters. */
  public static final String CALL = "()";

  private static final String AFTER = "after:";
  private static final int MAX_CHARS = 500;
  private static final int MAX_INDEX_DIGITS = 3;
  private static final String ARGUMENT = "arg";

  /** What a map's key may hold beyond a Java name, as in {@code headers.X-Request-Id}. */
  private static final String KEY_PUNCTUATION = "-:/@";

  public ValuePath {
    properties = List.copyOf(properties);
  }

  public ValuePath(String root, List<String> properties, @Nullable Redaction redaction) {
    this(root, properties, redaction, false);
  }

  /** The argument itself. */
  public static ValuePath argument(int index, @Nullable Redaction redaction) {
    return new ValuePath(ARGUMENT + index, List.of(), redaction);
  }

  /**
   * Spaces around the parts and the redaction's letter case do not matter.
   *
   * @throws IllegalArgumentException with a message for the user, which quotes the path
   */
  public static ValuePath parse(String text) {
    if (text.length() > MAX_CHARS) {
      throw wrong(text.substring(0, 40) + "...", "is over " + MAX_CHARS + " characters long");
    }
    int bar = text.indexOf('|');
    List<String> names = new ArrayList<>();
    String steps = (bar < 0 ? text : text.substring(0, bar)).strip();
    boolean after = steps.regionMatches(true, 0, AFTER, 0, AFTER.length());
    for (String name : steps.substring(after ? AFTER.length() : 0).split("\\.", -1)) {
      names.add(checkedName(text, name.strip(), names.isEmpty()));
    }
    Redaction redaction = bar < 0 ? null : redaction(text, text.substring(bar + 1).strip());
    return new ValuePath(names.get(0), names.subList(1, names.size()), redaction, after);
  }

  /** The same path from another name of its root. */
  public ValuePath from(String otherRoot) {
    return new ValuePath(otherRoot, properties, redaction, after);
  }

  public boolean readsThis() {
    return root.equals("this");
  }

  public boolean readsResult() {
    return root.equals("result");
  }

  /**
   * The parameter that the root names, or -1 if it is {@code this}, {@code result} or none of them.
   *
   * @param parameterNames one for each parameter, null where it is not known
   */
  public int argumentIndex(List<@Nullable String> parameterNames) {
    if (readsThis() || readsResult()) {
      return -1;
    }
    int position = position();
    if (position >= 0) {
      return position < parameterNames.size() ? position : -1;
    }
    return parameterNames.indexOf(root);
  }

  /** The path as {@link #parse} reads it. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(after ? AFTER : "").append(root);
    for (String property : properties) {
      text.append('.').append(property);
    }
    return redaction == null
        ? text.toString()
        : text + "|" + redaction.name().toLowerCase(Locale.ROOT);
  }

  /** The N of {@code arg<N>}, or -1. */
  private int position() {
    int digits = root.length() - ARGUMENT.length();
    boolean numbered = root.startsWith(ARGUMENT) && digits > 0 && digits <= MAX_INDEX_DIGITS;
    for (int i = ARGUMENT.length(); numbered && i < root.length(); i++) {
      numbered = root.charAt(i) >= '0' && root.charAt(i) <= '9';
    }
    return numbered ? Integer.parseInt(root.substring(ARGUMENT.length())) : -1;
  }

  private static String checkedName(String text, String step, boolean isRoot) {
    String name =
        !isRoot && step.endsWith(CALL) ? step.substring(0, step.length() - CALL.length()) : step;
    if (isRoot && (name.isEmpty() || !Character.isJavaIdentifierStart(name.codePointAt(0)))) {
      throw wrong(text, "must begin with arg0, a parameter's name, this or result");
    }
    if (name.isEmpty()) {
      throw wrong(text, "has a dot with no property after it");
    }
    for (int i = 0; i < name.length(); i = name.offsetByCodePoints(i, 1)) {
      int c = name.codePointAt(i);
      boolean inName = Character.isJavaIdentifierPart(c) && !Character.isIdentifierIgnorable(c);
      if (!inName && (isRoot || KEY_PUNCTUATION.indexOf(c) < 0)) {
        throw wrong(
            text,
            "may not hold '"
                + Character.toString(c)
                + "'; it takes only names and dots, as in arg0.card.number or arg0.card().number()");
      }
    }
    return step;
  }

  private static Redaction redaction(String text, String name) {
    for (Redaction redaction : Redaction.values()) {
      if (redaction.name().equalsIgnoreCase(name)) {
        return redaction;
      }
    }
    throw wrong(
        text,
        "has an unknown redaction; after | write none, redact, mask, length, fingerprint or hmac");
  }

  private static IllegalArgumentException wrong(String text, String problem) {
    return new IllegalArgumentException("the path '" + text + "' " + problem);
  }
}
