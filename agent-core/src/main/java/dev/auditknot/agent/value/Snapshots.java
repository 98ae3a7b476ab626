package dev.auditknot.agent.value;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot is all of a value that may be queued: null, a string, a boolean, one of the JDK's
 * immutable numbers, an {@code Object[]} of these that nobody changes, or a {@link Cut} of any.
 */
public final class Snapshots {
  public static final String REDACTED = "[redacted]";
  public static final String UNREADABLE = "[unreadable]";

  /** In place of a snapshot: the field is left out, where null would be written as null. */
  public static final Object ABSENT = new Object();

  // Sizes hold for the widest layout: 16-byte headers, 8-byte references, 2 bytes a character.
  private static final int BOX_BYTES = 24;
  private static final int ARRAY_BYTES = 24;
  private static final int REFERENCE_BYTES = 8;
  private static final int STRING_BYTES = 64;
  private static final int BIG_NUMBER_BYTES = 256;
  private static final int SMALL_NUMBER_CHARS = 24;

  private Snapshots() {}

  /** At least the heap that the snapshot keeps alive. Small, so that callers inline it. */
  public static int weightBytes(@Nullable Object snapshot) {
    if (snapshot instanceof String text) {
      return STRING_BYTES + 2 * text.length();
    }
    return snapshot == null ? 0 : snapshot instanceof Long ? BOX_BYTES : weightOfOther(snapshot);
  }

  /** The same for an array of snapshots. */
  public static int weightBytes(@Nullable Object[] snapshots) {
    int bytes = ARRAY_BYTES + REFERENCE_BYTES * snapshots.length;
    for (Object snapshot : snapshots) {
      bytes += weightBytes(snapshot);
    }
    return bytes;
  }

  private static int weightOfOther(Object snapshot) {
    if (snapshot instanceof Object[] elements) {
      return weightBytes(elements);
    } else if (snapshot instanceof Cut cut) {
      return BOX_BYTES + weightBytes(cut.rest());
    }
    // A byte for each bit also covers the text that a BigDecimal keeps once it is written.
    return Scalars.isBig(snapshot) ? BIG_NUMBER_BYTES + Scalars.bits(snapshot) : BOX_BYTES;
  }

  /** The snapshot itself if it has about this many characters at most, or else its beginning. */
  public static @Nullable Object shorten(@Nullable Object snapshot, int maxChars) {
    Object value = Cut.unwrap(snapshot);
    if (value instanceof Object[] elements) {
      int kept = 0;
      int room = maxChars;
      while (kept < elements.length && (room -= chars(elements[kept]) + 1) >= 0) {
        kept++;
      }
      return kept == elements.length ? snapshot : new Cut(Arrays.copyOf(elements, kept));
    }
    if (value == null
        || value == ABSENT
        || chars(value) <= Math.max(maxChars, SMALL_NUMBER_CHARS)) {
      return snapshot;
    }
    // The first digits of a number would read as another number.
    return value instanceof String text
        ? Texts.cut(text, maxChars)
        : new Cut(Scalars.typeName(value));
  }

  private static int chars(@Nullable Object scalar) {
    if (scalar instanceof String text) {
      return text.length();
    }
    return scalar != null && Scalars.isBig(scalar)
        ? SMALL_NUMBER_CHARS + Scalars.bits(scalar) / 3
        : SMALL_NUMBER_CHARS;
  }
}
