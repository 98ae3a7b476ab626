package dev.auditknot.agent.value;

/** Bounds text, and never between the halves of a surrogate pair. */
public final class Texts {
  /** Of an action, a type or a kind. Together the limits leave most of a line to the details. */
  public static final int MAX_NAME_CHARS = 256;

  /** Of an actor's, a tenant's, a resource's or a correlation id. */
  public static final int MAX_ID_CHARS = 512;

  private Texts() {}

  /** The text itself, or a {@link Cut} of it. */
  public static Object cut(String text, int maxChars) {
    return text.length() <= maxChars ? text : new Cut(head(text, maxChars));
  }

  /** The snapshot of an action, a type or a kind. */
  public static Object name(String text) {
    return cut(text, MAX_NAME_CHARS);
  }

  public static String head(String text, int maxChars) {
    if (text.length() <= maxChars) {
      return text;
    }
    boolean splitsPair =
        Character.isSurrogatePair(text.charAt(maxChars - 1), text.charAt(maxChars));
    return text.substring(0, splitsPair ? maxChars - 1 : maxChars);
  }
}
