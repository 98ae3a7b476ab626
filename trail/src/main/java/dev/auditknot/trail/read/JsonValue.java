package dev.auditknot.trail.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the value that begins at a place in a line that has been checked. */
public final class JsonValue {
  private JsonValue() {}

  /** The index after the value. */
  public static int end(byte[] line, int from) {
    int depth = 0;
    int at = from;
    do {
      byte b = line[at++];
      if (b == '"') {
        at = afterString(line, at);
      } else if (b == '{' || b == '[') {
        depth++;
      } else if (b == '}' || b == ']') {
        depth--;
      }
    } while (depth > 0 || (at < line.length && !endsValue(line[at])));
    return at;
  }

  /** A string's text; of any other value its JSON as it is stored. */
  public static String text(byte[] line, int from) {
    int end = end(line, from);
    if (line[from] != '"') {
      return new String(line, from, end - from, UTF_8);
    }
    String raw = new String(line, from + 1, end - from - 2, UTF_8);
    return raw.indexOf('\\') < 0 ? raw : String.valueOf(JsonTree.read(line, from, end - from));
  }

  /** The value's JSON as it is stored. */
  public static String json(byte[] line, int from) {
    return new String(line, from, end(line, from) - from, UTF_8);
  }

  /** Whether the value is a string with this text, given in UTF-8. */
  public static boolean isString(byte[] line, int from, byte[] text) {
    if (line[from] != '"') {
      return false;
    }
    for (int i = 0; ; i++) {
      byte b = line[from + 1 + i];
      if (b == '\\') {
        return Arrays.equals(text(line, from).getBytes(UTF_8), text);
      } else if (b == '"' || i == text.length || b != text[i]) {
        return b == '"' && i == text.length;
      }
    }
  }

  /** A String, Long, Double, Boolean, List, Map or null. */
  public static @Nullable Object read(byte[] line, int from) {
    return JsonTree.read(line, from, end(line, from) - from);
  }

  /** Where each member's value begins, by its name; empty unless the value is an object. */
  public static Map<String, Integer> members(byte[] line, int from) {
    Map<String, Integer> members = new LinkedHashMap<>();
    for (int at = from; line[from] == '{' && line[at] != '}' && line[at + 1] == '"'; ) {
      int value = end(line, at + 1) + 1;
      members.put(text(line, at + 1), value);
      at = end(line, value);
    }
    return members;
  }

  /** The {@link #text} of each element; empty unless the value is a list. */
  public static List<String> elements(byte[] line, int from) {
    List<String> elements = new ArrayList<>();
    positions(line, from).forEach(at -> elements.add(text(line, at)));
    return elements;
  }

  /** Where each element begins; empty unless the value is a list. */
  public static List<Integer> positions(byte[] line, int from) {
    List<Integer> positions = new ArrayList<>();
    for (int at = from;
        line[from] == '[' && line[at] != ']' && line[at + 1] != ']';
        at = end(line, at + 1)) {
      positions.add(at + 1);
    }
    return positions;
  }

  private static boolean endsValue(byte next) {
    return next == ',' || next == '}' || next == ']' || next == ':';
  }

  private static int afterString(byte[] line, int from) {
    int at = from;
    while (true) {
      at = Words.skipPlainWords(line, at);
      byte b = line[at++];
      if (b == '"') {
        return at;
      }
      at += b == '\\' ? 1 : 0;
    }
  }
}
