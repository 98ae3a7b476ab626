package dev.auditknot.trail.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/**
 * Finds a field such as {@code actor.id} in a line that has been checked, where it lies. A dot
 * steps into an object, or is part of a name. Any thread may use a path.
 */
public final class FieldPath {
  private final byte[] path;
  private final int rank;
  private final boolean dotsInNames;

  public FieldPath(String dotted) {
    this(dotted, true);
  }

  private FieldPath(String dotted, boolean dotsInNames) {
    this.dotsInNames = dotsInNames;
    path = dotted.getBytes(UTF_8);
    int dot = dotted.indexOf('.');
    rank = RecordScanner.rank(dot < 0 ? dotted : dotted.substring(0, dot));
  }

  /** A path whose every dot steps into an object, as the rules of the format mean it. */
  public static FieldPath nested(String... names) {
    return new FieldPath(String.join(".", names), false);
  }

  /** Where the value begins, or -1. */
  public int find(byte[] line) {
    return find(line, 0, 0);
  }

  /** The same in the bytes of a record that was just scanned, which knows where not to look. */
  public int find(RecordScanner record) {
    return find(record.bytes(), record.before(rank), 0);
  }

  private int find(byte[] line, int object, int matched) {
    for (int at = object; line[at] != '}' && line[at + 1] == '"'; ) {
      int nameEnd = JsonValue.end(line, at + 1);
      int value = nameEnd + 1;
      int through = afterName(line, at + 1, nameEnd, matched);
      through = dotsInNames || isOneName(matched, through) ? through : -1;
      if (through == path.length) {
        return value;
      }
      if (through >= 0 && path[through] == '.' && line[value] == '{') {
        int inner = find(line, value, through + 1);
        if (inner >= 0) {
          return inner;
        }
      }
      at = JsonValue.end(line, value);
    }
    return -1;
  }

  /** How much of the path is matched once this name is, or -1. */
  private int afterName(byte[] line, int quote, int end, int matched) {
    int through = matched;
    for (int at = quote + 1; at < end - 1; at++) {
      if (line[at] == '\\') {
        byte[] name = JsonValue.text(line, quote).getBytes(UTF_8);
        through = Math.min(matched + name.length, path.length);
        return Arrays.equals(name, 0, name.length, path, matched, through) ? through : -1;
      }
      if (through == path.length || line[at] != path[through++]) {
        return -1;
      }
    }
    return through;
  }

  private boolean isOneName(int from, int to) {
    for (int at = from; at < to; at++) {
      if (path[at] == '.') {
        return false;
      }
    }
    return true;
  }

  @Override
  public String toString() {
    return new String(path, UTF_8);
  }
}
