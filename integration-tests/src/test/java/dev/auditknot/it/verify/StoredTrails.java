package dev.auditknot.it.verify;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import java.nio.file.Path;

/** Trails that a second implementation of the format wrote. */
final class StoredTrails {
  static final Path FOLDER = Project.ROOT.resolve("integration-tests/src/test/resources/trails");
  static final String STREAM = "883cf53266d0e9a7e914e2b5933b9f01";

  private StoredTrails() {}

  static String path(String name) {
    return FOLDER.resolve(name).toString();
  }

  /** Runs Bash with the command {@code auditknot}, and the stored trails under $TRAILS. */
  static Result shell(Path directory, String script) {
    return Running.shell(
        directory,
        """
        set -o pipefail
        export TRAILS='%s' JAVA='%s' JAR='%s' QUICK='-XX:TieredStopAtLevel=1 -XX:+UseSerialGC'
        auditknot() { "$JAVA" $QUICK $JVM_OPTIONS -jar "$JAR" "$@"; }
        %s
        """
            .formatted(FOLDER, Jdk.current().home().resolve("bin/java"), Project.JAR, script));
  }
}
