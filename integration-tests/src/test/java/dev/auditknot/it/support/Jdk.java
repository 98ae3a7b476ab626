package dev.auditknot.it.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** The JDKs that tests start. Each is found by JAVA17_HOME or JAVA25_HOME, or beside this one. */
public enum Jdk {
  JDK_17(17),
  JDK_25(25);

  private final int release;

  Jdk(int release) {
    this.release = release;
  }

  /** The JDK that runs the tests, for behaviour that cannot depend on the release. */
  public static Jdk current() {
    return Runtime.version().feature() >= 25 ? JDK_25 : JDK_17;
  }

  /** A JVM that runs the main class with the tests' classes and the API jar on its class path. */
  public Jvm program(Class<?> mainClass, Path directory) {
    return java(directory)
        .classPath(Project.locationOf(mainClass), Project.locationOf(dev.auditknot.Audited.class))
        .arguments(mainClass.getName());
  }

  /** Runs a command of the built jar. */
  public Result auditknot(Path directory, String... arguments) {
    return java(directory).arguments("-jar", Project.JAR.toString()).arguments(arguments).run();
  }

  /** A JVM with nothing set but its working directory. */
  public Jvm java(Path directory) {
    return new Jvm(home().resolve("bin/java"), directory);
  }

  public Path home() {
    String named = System.getenv("JAVA" + release + "_HOME");
    if (named != null) {
      return Path.of(named);
    }
    Path running = Path.of(System.getProperty("java.home"));
    if (this == current()) {
      return running;
    }
    try (Stream<Path> siblings = Files.list(running.getParent())) {
      Optional<Path> found = siblings.filter(this::isAt).findFirst();
      Project.require(found.isPresent(), "JDK " + release + "; set JAVA" + release + "_HOME");
      return found.orElseThrow();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean isAt(Path home) {
    try {
      return Files.readString(home.resolve("release")).contains("JAVA_VERSION=\"" + release);
    } catch (IOException e) {
      return false;
    }
  }
}
