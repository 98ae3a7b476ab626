package dev.auditknot.it.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The checkout under test, and what the machine offers. */
public final class Project {
  public static final Path ROOT =
      Path.of(System.getProperty("project.root", "..")).toAbsolutePath();
  public static final Path JAR = ROOT.resolve("agent/target/auditknot.jar");

  private Project() {}

  /** Skips the test visibly where the condition does not hold; under CI it fails instead. */
  public static void require(boolean condition, String what) {
    if ("true".equals(System.getenv("CI"))) {
      assertThat(condition).as("CI needs " + what).isTrue();
    }
    org.junit.jupiter.api.Assumptions.assumeTrue(condition, "needs " + what);
  }

  /** Requires each outside program to be on the PATH. */
  public static void requirePrograms(String... names) {
    for (String name : names) {
      require(
          Stream.of(System.getenv("PATH").split(File.pathSeparator))
              .anyMatch(directory -> Files.isExecutable(Path.of(directory, name))),
          "the program " + name);
    }
  }

  /** The jar or folder that a class comes from. */
  public static Path locationOf(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (java.net.URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
