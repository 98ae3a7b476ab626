package dev.auditknot.it.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The jars on the tests' class path, for programs that need a library and its dependencies. */
public final class Libraries {
  private Libraries() {}

  /**
   * The jars whose file names start with one of the prefixes, such as {@code spring-} or {@code
   * guava}. A prefix that matches nothing fails the test.
   */
  public static Path[] named(String... prefixes) {
    return Stream.of(prefixes).flatMap(Libraries::startingWith).distinct().toArray(Path[]::new);
  }

  public static Path one(String prefix) {
    Path[] found = named(prefix);
    assertThat(found).hasSize(1);
    return found[0];
  }

  public static Path[] hibernate() {
    return named(
        "hibernate-", "jakarta.", "jboss-logging", "byte-buddy-1", "antlr4", "jaxb-", "h2-");
  }

  public static Path[] kotlin() {
    return named("kotlin-stdlib", "kotlinx-coroutines");
  }

  private static Stream<Path> startingWith(String prefix) {
    List<Path> found =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(Path::of)
            .filter(entry -> entry.getFileName().toString().startsWith(prefix))
            .toList();
    assertThat(found).as("jars named " + prefix + "*").isNotEmpty();
    return found.stream();
  }
}
