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

  /** People try things out on a library's samples, so those do not count. */
  static boolean contain(String className) {
    return Reserved.startsWithAny(className, PACKAGES)
        && !className.contains(".sample")
        && !className.contains(".example");
  }
}
