package dev.auditknot.agent.event;

import dev.auditknot.agent.value.Snapshots;
import dev.auditknot.agent.value.Texts;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The details that were named at run time, and the changes. Nobody changes the arrays.
 *
 * @param names distinct also as they are written
 * @param incomplete whether a detail was left out, or its name cut
 */
public record Details(
    String[] names, @Nullable Object[] values, boolean incomplete, Changes changes) {
  public static final Details NONE = new Details(new String[0], new Object[0], false, Changes.NONE);

  /** How many a method's plan may name, and how many more the facade may add. */
  public static final int MAX_COUNT = 128;

  static final int MAX_NAME_CHARS = 128;
  private static final int OWN_BYTES = 40;

  /** These details and one more, which replaces any of the same name. */
  public Details with(String name, @Nullable Object snapshot) {
    String written = asWritten(name);
    int at = indexOf(written);
    if (at < 0 && names.length == MAX_COUNT) {
      return new Details(names, values, true, changes);
    }
    int count = at < 0 ? names.length + 1 : names.length;
    Details more =
        new Details(
            Arrays.copyOf(names, count),
            Arrays.copyOf(values, count),
            incomplete || name.length() > MAX_NAME_CHARS,
            changes);
    more.names[at < 0 ? count - 1 : at] = written;
    more.values[at < 0 ? count - 1 : at] = snapshot;
    return more;
  }

  /** These details, with other changes. */
  public Details with(Changes other) {
    return new Details(names, values, incomplete, other);
  }

  /** A reader refuses an object with one name twice, so names are compared as it will see them. */
  static String asWritten(String name) {
    char[] chars = Texts.head(name, MAX_NAME_CHARS).toCharArray();
    for (int i = 0; i < chars.length; i += Character.charCount(Character.codePointAt(chars, i))) {
      if (Character.getType(Character.codePointAt(chars, i)) == Character.SURROGATE) {
        chars[i] = '\ufffd';
      }
    }
    return String.valueOf(chars);
  }

  int indexOf(String name) {
    for (int i = 0; i < names.length; i++) {
      if (names[i].equals(name)) {
        return i;
      }
    }
    return -1;
  }

  int weightBytes() {
    return OWN_BYTES
        + Snapshots.weightBytes(names)
        + Snapshots.weightBytes(values)
        + changes.weightBytes;
  }
}
