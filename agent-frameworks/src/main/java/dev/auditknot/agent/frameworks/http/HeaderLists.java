package dev.auditknot.agent.frameworks.http;

import java.util.ArrayList;
import java.util.List;

/**
 * Reads the lists in forwarding headers from the end. The nearest proxy wrote that part, so nothing
 * that a client put in front, such as an open quote, can change how it is read.
 */
final class HeaderLists {
  private static final int MAX_ITEMS = 64;

  private HeaderLists() {}

  /** The items that are not empty, from the last one backwards. */
  static List<String> lastFirst(String text, char separator) {
    List<String> items = new ArrayList<>();
    boolean quoted = false;
    int end = text.length();
    for (int i = end - 1; i >= -1 && items.size() < MAX_ITEMS; i--) {
      if (i < 0 || (text.charAt(i) == separator && !quoted)) {
        String item = text.substring(i + 1, end).strip();
        if (!item.isEmpty()) {
          items.add(item);
        }
        end = i;
      } else if (text.charAt(i) == '"' && !isEscaped(text, i)) {
        quoted = !quoted;
      }
    }
    return items;
  }

  /** The value of a key in an element like {@code for=a;by="b"}; empty if there is none. */
  static String value(String element, String key) {
    for (String item : lastFirst(element, ';')) {
      Pair pair = Pair.of(item);
      if (pair != null && pair.name().equalsIgnoreCase(key)) {
        String value = pair.value();
        boolean quoted = value.length() > 1 && value.startsWith("\"") && value.endsWith("\"");
        return quoted ? value.substring(1, value.length() - 1).replace("\\\"", "\"") : value;
      }
    }
    return "";
  }

  private static boolean isEscaped(String text, int index) {
    int start = index;
    while (start > 0 && text.charAt(start - 1) == '\\') {
      start--;
    }
    return (index - start) % 2 == 1;
  }
}
