package dev.auditknot.trail.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.trail.format.JsonBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Finds bytes in a line, whatever the case of ASCII letters, by Horspool's skipping. */
public final class Needle {
  private static final int CASE_BIT = 0x20;

  private final byte[] bytes;
  private final boolean word;
  private final int[] skips = new int[256];

  private Needle(String text, boolean word) {
    this.word = word;
    bytes = text.getBytes(UTF_8);
    Arrays.fill(skips, bytes.length);
    for (int i = 0; i < bytes.length - 1; i++) {
      skips[fold(bytes[i])] = bytes.length - 1 - i;
    }
  }

  /**
   * The ways in which a JSON string can hold the text.
   *
   * @param word whether to pass over a place where it is plainly part of a longer word or number
   */
  public static List<Needle> spellingsOf(String text, boolean word) {
    if (text.chars().allMatch(c -> c <= 0x7e)) {
      return List.of(new Needle(inJson(text), word));
    }
    String lower = text.toLowerCase(Locale.ROOT);
    String capital = lower.substring(0, 1).toUpperCase(Locale.ROOT) + lower.substring(1);
    return Stream.concat(
            Stream.of(text, lower, capital, text.toUpperCase(Locale.ROOT))
                .distinct()
                .map(one -> new Needle(inJson(one), word)),
            // Another writer of the format may escape more than the agent does.
            Stream.of(new Needle("\\" + "u", false)))
        .toList();
  }

  /** Whether it may be in a value of the record. */
  public boolean isIn(RecordScanner record) {
    byte[] line = record.bytes();
    int last = bytes.length - 1;
    int to = record.valuesEnd();
    for (int end = record.valuesStart() + last; end < to; end += skips[fold(line[end])]) {
      int matched = 0;
      while (matched <= last && fold(line[end - matched]) == fold(bytes[last - matched])) {
        matched++;
      }
      if (matched > last && !(word && goesOn(line, end - last, end))) {
        return true;
      }
    }
    return false;
  }

  /** A letter or digit in front counts only where it cannot be the end of an escape. */
  private static boolean goesOn(byte[] line, int start, int end) {
    return (isWordPart(line[end]) && isWordPart(line[end + 1]) && !endsEscape(line, end))
        || (isWordPart(line[start]) && isWordPart(line[start - 1]) && !endsEscape(line, start - 1));
  }

  private static boolean endsEscape(byte[] line, int at) {
    return line[at - 1] == '\\' || line[at - 5] == '\\';
  }

  private static boolean isWordPart(byte b) {
    return b > 0 && Character.isLetterOrDigit(b);
  }

  /**
   * Also equates some bytes that are no letters. Callers check each hit, so that only costs time.
   */
  private static int fold(byte b) {
    return (b | CASE_BIT) & 0xff;
  }

  private static String inJson(String text) {
    String quoted = new JsonBuffer(text.length()).string(text).toString();
    return quoted.substring(1, quoted.length() - 1);
  }
}
