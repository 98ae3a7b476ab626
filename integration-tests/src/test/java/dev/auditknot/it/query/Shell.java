package dev.auditknot.it.query;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs Bash scripts in which {@code knot} is the built jar with a heap of 128 MiB. */
final class Shell {
  private Shell() {}

  static Result run(Path directory, String script) {
    return run(Jdk.current(), directory, script);
  }

  /** {@code fast} is for large trails, which need the second compiler. JAVA holds more options. */
  static Result run(Jdk jdk, Path directory, String script) {
    try (Running running = start(jdk, directory, script)) {
      return running.finish();
    }
  }

  static Running start(Jdk jdk, Path directory, String script) {
    String prelude =
        """
        set -o pipefail; export LC_ALL=C.UTF-8; unset COLUMNS
        fast() { '%s' -Xmx128m -XX:+UseSerialGC -XX:-UsePerfData $JAVA -jar '%s' "$@"; }
        knot() { JAVA="$JAVA -XX:TieredStopAtLevel=1" fast "$@"; }
        export -f fast knot
        """
            .formatted(jdk.home().resolve("bin/java"), Project.JAR);
    try {
      // As a file, since an argument would pass through this JVM's locale.
      Path file =
          Files.writeString(Files.createTempFile(directory, "script", ".sh"), prelude + script);
      return Running.start(directory, Map.of(), List.of("bash", file.toString()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
