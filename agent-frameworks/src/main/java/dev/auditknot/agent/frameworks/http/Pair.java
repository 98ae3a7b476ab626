package dev.auditknot.agent.frameworks.http;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cookie or a query's parameter, as it was sent but for the spaces around its two parts. */
public record Pair(String name, String value) {
  /** Null unless the text is like {@code name=value}. */
  public static @Nullable Pair of(String text) {
    int equals = text.indexOf('=');
    String name = text.substring(0, Math.max(0, equals)).strip();
    return name.isEmpty() ? null : new Pair(name, text.substring(equals + 1).strip());
  }

  /** Those in the lines of a {@code Cookie} header. */
  public static List<Pair> cookies(List<String> lines) {
    return allIn(lines, ";");
  }

  static List<Pair> parameters(@Nullable String query) {
    return query == null ? List.of() : allIn(List.of(query), "&");
  }

  private static List<Pair> allIn(List<String> lines, String separator) {
    List<Pair> pairs = new ArrayList<>();
    for (String line : lines) {
      for (String text : line.split(separator, 0)) {
        Pair pair = of(text);
        if (pair != null) {
          pairs.add(pair);
        }
      }
    }
    return pairs;
  }
}
