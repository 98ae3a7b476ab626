package dev.auditknot.agent.plan;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A test such as {@code result.code != 0}, which is made when a call has returned.
 *
 * @param literal null, a boolean, a {@code BigDecimal} or a string
 */
public record Condition(ValuePath path, boolean negated, @Nullable Object literal) {
  /**
   * Stands for one that is malformed, so that its method's outcome is never taken for a success.
   */
  public static final Condition BROKEN =
      new Condition(new ValuePath("this", List.of(), null), false, false);

  private static final int MAX_CHARS = 1000;
  private static final String FORM =
      "write a path, == or !=, and a literal, as in result.code != 0";

  /**
   * @throws IllegalArgumentException with a message for the user, which quotes the condition
   */
  public static Condition parse(String text) {
    if (text.length() > MAX_CHARS) {
      throw wrong(text.substring(0, 40) + "...", "is over " + MAX_CHARS + " characters long");
    }
    int equal = text.indexOf("==");
    int unequal = text.indexOf("!=");
    int at = equal < 0 || (unequal >= 0 && unequal < equal) ? unequal : equal;
    if (at < 0) {
      throw wrong(text, "has no == or !=; " + FORM);
    }
    ValuePath path = ValuePath.parse(text.substring(0, at).strip());
    if (path.redaction() != null) {
      throw wrong(text, "has a redaction; remove it, since the value is never written");
    }
    return new Condition(path, at == unequal, literal(text, text.substring(at + 2).strip()));
  }

  public Condition on(ValuePath other) {
    return new Condition(other, negated, literal);
  }

  /** The condition as {@link #parse} reads it. */
  @Override
  public String toString() {
    return path
        + (negated ? " != " : " == ")
        + (literal instanceof String text ? quoted(text) : literal);
  }

  private static String quoted(String text) {
    return text.indexOf('\'') < 0 ? "'" + text + "'" : '"' + text + '"';
  }

  /** A bare word must look like an enum's constant, so that a misspelt {@code false} is refused. */
  private static @Nullable Object literal(String condition, String text) {
    if (text.equalsIgnoreCase("null")) {
      return null;
    } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Boolean.valueOf(text);
    } else if (text.matches("[-+]?\\d+(\\.\\d+)?")) {
      return new BigDecimal(text);
    } else if (text.matches("'[^']*'|\"[^\"]*\"")) {
      return text.substring(1, text.length() - 1);
    } else if (text.matches("\\p{Lu}\\p{javaJavaIdentifierPart}*")) {
      return text;
    }
    throw wrong(
        condition,
        "must end in one literal: true, false, null, a number, an enum's constant like REFUSED, or text in quotes like 'no'");
  }

  private static IllegalArgumentException wrong(String text, String problem) {
    return new IllegalArgumentException("the condition '" + text + "' " + problem);
  }
}
