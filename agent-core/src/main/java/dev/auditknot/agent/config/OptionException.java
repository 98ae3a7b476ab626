package dev.auditknot.agent.config;

import dev.auditknot.trail.format.Controls;

/** A wrong option. The message says where it was given, what is wrong, and how to put it right. */
public final class OptionException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int MAX_QUOTED_CHARS = 120;

  /** The origin is where the user wrote the option, as {@link Entry#origin} has it. */
  public OptionException(String origin, String message) {
    super(Controls.visible(origin + ": " + message));
  }

  /** The user's text in quotes, cut to a length that suits a message. */
  public static String quote(String text) {
    boolean cut = text.length() > MAX_QUOTED_CHARS;
    return '"' + (cut ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text) + '"';
  }

  /**
   * @param needed such as {@code sql.audit=writes}
   */
  public static OptionException noEffect(String origin, Object option, String needed) {
    return new OptionException(
        origin, option + " has no effect without " + needed + "; set that, or remove it");
  }
}
