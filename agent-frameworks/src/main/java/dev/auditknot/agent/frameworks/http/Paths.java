package dev.auditknot.agent.frameworks.http;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request's path as the client sent it, which may hold anything. */
public final class Paths {
  private static final int MAX_WORD_CHARS = 32;
  private static final int MAX_DIGITS_AND_CAPITALS = 3;

  private Paths() {}

  /** Without path parameters such as {@code ;jsessionid}. */
  static List<String> segments(String path) {
    List<String> segments = new ArrayList<>();
    for (String segment : path.split("/", -1)) {
      int parameters = segment.indexOf(';');
      segments.add(parameters < 0 ? segment : segment.substring(0, parameters));
    }
    return segments;
  }

  /** With {@code *} for each segment that could be a token, a code or an address. */
  public static String masked(String path) {
    if (path.isEmpty()) {
      return path; // the usual context path
    }
    List<String> segments = segments(path);
    segments.replaceAll(segment -> isWord(segment) ? segment : "*");
    return String.join("/", segments);
  }

  /** Two parts of a route, with one slash between them and none at the end. */
  public static String joined(String first, @Nullable String second) {
    String head = first.endsWith("/") ? first.substring(0, first.length() - 1) : first;
    String tail = second == null ? "" : second.substring(second.startsWith("/") ? 1 : 0);
    String route = head + "/" + tail;
    return route.length() > 1 && route.endsWith("/")
        ? route.substring(0, route.length() - 1)
        : route;
  }

  private static boolean isWord(String segment) {
    int unusual = 0;
    boolean plain = segment.length() <= MAX_WORD_CHARS;
    for (int i = 0; plain && i < segment.length(); i++) {
      char c = segment.charAt(i);
      if ((c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z')) {
        unusual++;
      } else {
        plain = (c >= 'a' && c <= 'z') || c == '-' || c == '_' || c == '.';
      }
    }
    return plain && unusual <= MAX_DIGITS_AND_CAPITALS;
  }
}
