package dev.auditknot.agent.frameworks.http;

import dev.auditknot.agent.select.Glob;
import java.util.BitSet;
import java.util.List;

/** The patterns of {@code http.exclude}. Matching takes no longer than pattern times path. */
final class Exclusions {
  private final List<List<String>> patterns;

  Exclusions(List<String> patterns) {
    this.patterns = patterns.stream().map(Paths::segments).toList();
  }

  /** A path that the container may read as another, like {@code /health/../pay}, matches none. */
  boolean match(String path) {
    if (patterns.isEmpty() || path.indexOf('%') >= 0 || path.indexOf('\\') >= 0) {
      return false;
    }
    List<String> segments = Paths.segments(path);
    return !segments.contains("..")
        && patterns.stream().anyMatch(pattern -> matches(pattern, segments));
  }

  private static boolean matches(List<String> pattern, List<String> segments) {
    // The numbers of segments that the pattern so far can stand for.
    BitSet reached = new BitSet();
    reached.set(0);
    for (String part : pattern) {
      BitSet next = new BitSet();
      if (part.equals("**") && !reached.isEmpty()) {
        next.set(reached.nextSetBit(0), segments.size() + 1);
      } else {
        Glob glob = new Glob(part);
        reached.stream()
            .filter(at -> at < segments.size() && glob.matches(segments.get(at)))
            .forEach(at -> next.set(at + 1));
      }
      reached = next;
    }
    return reached.get(segments.size());
  }
}
