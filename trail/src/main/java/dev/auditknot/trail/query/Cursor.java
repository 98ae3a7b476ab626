package dev.auditknot.trail.query;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How far each stream has been read. One time could not say that: a record may be written long
 * after its {@code ts}. As text it is {@code STREAM:SEQ,STREAM:SEQ}, or {@code start}.
 */
public final class Cursor {
  /** Before all records. */
  public static final Cursor START = new Cursor(Map.of());

  private static final String START_TEXT = "start";
  private static final Pattern POSITION = Pattern.compile("([0-9a-f]{32}):(\\d{1,16})");

  final Map<String, Long> seqs;

  Cursor(Map<String, Long> seqs) {
    this.seqs = new TreeMap<>(seqs);
  }

  /**
   * Reads what {@link #toString} gave.
   *
   * @throws IllegalArgumentException if the text is no cursor
   */
  public static Cursor parse(String text) {
    String clean = text.strip().toLowerCase(Locale.ROOT);
    if (clean.equals(START_TEXT)) {
      return START;
    }
    Map<String, Long> seqs = new HashMap<>();
    for (String part : clean.split(",", -1)) {
      Matcher position = POSITION.matcher(part.strip());
      if (!position.matches()) {
        throw new IllegalArgumentException(
            "'" + part + "' is not STREAM:SEQ; give the cursor that the page before ended with");
      }
      seqs.merge(position.group(1), Long.valueOf(position.group(2)), Math::max);
    }
    return new Cursor(seqs);
  }

  /** This cursor with other positions, by stream id, in place of its own for those streams. */
  public Cursor with(Map<String, Long> positions) {
    Cursor moved = new Cursor(seqs);
    moved.seqs.putAll(positions);
    return moved;
  }

  /** The last seq that was read of a stream; 0 if none was. */
  public long seq(String stream) {
    return seqs.getOrDefault(stream, 0L);
  }

  @Override
  public String toString() {
    return seqs.isEmpty()
        ? START_TEXT
        : seqs.entrySet().stream()
            .map(position -> position.getKey() + ":" + position.getValue())
            .collect(Collectors.joining(","));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Cursor cursor && seqs.equals(cursor.seqs);
  }

  @Override
  public int hashCode() {
    return seqs.hashCode();
  }
}
