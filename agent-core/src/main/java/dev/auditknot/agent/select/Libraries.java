package dev.auditknot.agent.select;

import java.util.List;

/**
 * Common libraries, none of which uses {@code @Audited}. Most classes that an application loads are
 * theirs, and reading each supertype's class file to learn that would slow its start.
 */
final class Libraries {
  private static final List<String> PACKAGES =
      List.of(
          "org.springframework.",
          "org.hibernate.",
          "jakarta.",
          "org.apache.catalina.",
          "org.apache.coyote.",
          "org.apache.tomcat.",
          "org.apache.commons.",
          "org.apache.logging.",
          "org.eclipse.jetty.",
          "com.fasterxml.",
          "tools.jackson.",
          "org.slf4j.",
          "ch.qos.logback.",
          "net.bytebuddy.",
          "org.antlr.",
          "org.aspectj.",
          "org.jspecify.",
          "io.micrometer.",
          "io.netty.",
          "reactor.",
          "kotlin.",
          "scala.");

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
