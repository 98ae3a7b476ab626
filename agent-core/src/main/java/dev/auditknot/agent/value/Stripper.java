package dev.auditknot.agent.value;

import dev.auditknot.trail.format.Controls;
import java.util.regex.Pattern;

/** {@code text.controls=strip}: removes ANSI sequences and controls. */
final class Stripper {
  /** How much longer than its limit a text may be for all of it to be looked at. */
  private static final int MAX_SHRINKAGE = 16;

  /**
   * A control sequence, a terminated command string, or a plain escape. No body may hold an
   * introducer and nothing backtracks, so matching takes linear time.
   */
  private static final Pattern ANSI =
      Pattern.compile(
          "(?:\\e\\[|\\x9b)[0-?]*+[ -/]*+[@-~]"
              + "|(?:\\e[\\]PX^_]|[\\x90\\x98\\x9d-\\x9f])[^\\a\\e\\x80-\\x9f]*+(?:\\a|\\e\\\\|\\x9c)"
              + "|\\e[ -/]*+[0-~]");

  private Stripper() {}

  /** The stripped text, or a {@link Cut} of it. */
  static Object strip(String text, int maxChars) {
    String head = Texts.head(text, maxChars * MAX_SHRINKAGE);
    Object stripped = Texts.cut(hasControl(head) ? withoutControls(head) : head, maxChars);
    return head.length() < text.length() ? Cut.of(stripped) : stripped;
  }

  private static boolean hasControl(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Controls.isControl(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  private static String withoutControls(String text) {
    String rest = ANSI.matcher(text).replaceAll("");
    StringBuilder kept = new StringBuilder(rest.length());
    for (int i = 0; i < rest.length(); i++) {
      if (!Controls.isControl(rest.charAt(i))) {
        kept.append(rest.charAt(i));
      }
    }
    return kept.toString();
  }
}
