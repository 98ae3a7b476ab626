package dev.auditknot.agent.frameworks.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds a path against its route. Where the two do not clearly fit, there are no variables. */
final class RouteVariables {
  /**
   * @param after the plain segment in front of the variable's own, if there is one
   * @param value null where a segment can be split in more than one way
   */
  record Variable(String name, @Nullable String after, @Nullable String value) {}

  private RouteVariables() {}

  static List<Variable> of(String route, String path) {
    List<String> template = template(route);
    List<String> given = segments(path);
    int last = template.size() - 1;
    if (last >= 0 && (template.get(last).startsWith("{*") || template.get(last).equals("**"))) {
      List<String> rest = given.subList(Math.min(last, given.size()), given.size());
      String joined = String.join("/", rest);
      rest.clear();
      given.add(joined);
    }
    // A proxy's prefix is in the route, and not in the path.
    int prefix = template.size() - given.size();
    if (prefix < 0 || given.contains("..") || given.contains(".")) {
      return List.of();
    }
    return match(template, given, prefix);
  }

  private static List<Variable> match(List<String> template, List<String> given, int prefix) {
    List<Variable> found = new ArrayList<>();
    String after = null;
    for (int i = 0; i < template.size(); i++) {
      String part = template.get(i);
      boolean plain = part.indexOf('{') < 0;
      boolean wild = part.indexOf('*') >= 0 || part.indexOf('?') >= 0;
      if (i < prefix ? !plain : plain && !wild && !part.equals(given.get(i - prefix))) {
        return List.of();
      } else if (!plain) {
        read(part, given.get(i - prefix), after, found);
      }
      after = plain && !wild ? part : null;
    }
    return found;
  }

  /** Decoded, and without empty ones. */
  static List<String> segments(String path) {
    List<String> segments = Paths.segments(path);
    segments.removeIf(String::isEmpty);
    segments.replaceAll(RouteVariables::decoded);
    return segments;
  }

  /** Without the variables' regular expressions, which may hold braces and slashes. */
  private static List<String> template(String route) {
    StringBuilder plain = new StringBuilder();
    int depth = 0;
    boolean inPattern = false;
    for (int i = 0; i < route.length(); i++) {
      char c = route.charAt(i);
      depth += c == '{' ? 1 : c == '}' ? -1 : 0;
      inPattern = depth > 0 && (inPattern || c == ':');
      if (!inPattern) {
        plain.append(c);
      }
    }
    List<String> parts = new ArrayList<>();
    for (String part : plain.toString().split("/", 0)) {
      if (!part.isEmpty()) {
        parts.add(part.startsWith(":") ? "{" + part.substring(1) + "}" : part);
      }
    }
    return parts;
  }

  private static void read(String part, String text, @Nullable String after, List<Variable> into) {
    // Fixed text and names in turn.
    String[] pieces = part.split("[{}]", -1);
    String end = pieces[pieces.length - 1];
    String rest =
        text.startsWith(pieces[0]) && text.substring(pieces[0].length()).endsWith(end)
            ? text.substring(pieces[0].length(), text.length() - end.length())
            : null;
    for (int i = 1; i < pieces.length - 1; i += 2) {
      String value = rest;
      if (rest != null && i < pieces.length - 2) {
        int at = rest.indexOf(pieces[i + 1]);
        boolean clear = at >= 0 && at == rest.lastIndexOf(pieces[i + 1]);
        value = clear ? rest.substring(0, at) : null;
        rest = clear ? rest.substring(at + pieces[i + 1].length()) : null;
      }
      into.add(new Variable(pieces[i].replace("*", "").strip(), after, value));
    }
  }

  private static String decoded(String segment) {
    try {
      return URLDecoder.decode(segment.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      return segment;
    }
  }
}
