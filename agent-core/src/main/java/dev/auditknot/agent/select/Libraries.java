package dev.auditknot.agent.select;

import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import java.util.List;

/**
 * Common libraries, none of which uses {@code @Audited}. Most classes that an application loads are
 * theirs, and reading each supertype's class file to learn that would slow its start.
 */
final class Libraries {
  private static final List<String> PACKAGES = FrameworkIndex.names(Kind.LIBRARY);

  private Libraries() {}

  static boolean contain(String className) {
    for (String prefix : PACKAGES) {
      if (className.startsWith(prefix)) {
        // People try things out on a library's samples.
        return !className.contains(".sample") && !className.contains(".example");
      }
    }
    return false;
  }
}
