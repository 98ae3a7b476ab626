package dev.auditknot.it.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;

/** A file of promises, one a line. Recording adds lines, and never takes one away. */
record Baseline(Path file, boolean recording) {
  static final String RECORD_PROPERTY = "api.record";

  /** Throws unless the file holds exactly what is offered now. */
  void check(Collection<String> offered) throws IOException {
    Set<String> promised = new TreeSet<>(Files.readAllLines(file));
    Set<String> gone = new TreeSet<>(promised);
    gone.removeAll(Set.copyOf(offered));
    Set<String> added = new TreeSet<>(offered);
    added.removeAll(promised);

    if (!gone.isEmpty()) {
      throw new AssertionError(
          "This breaks what was written against an earlier release. Restore what %s promises:%s%s"
              .formatted(
                  file, list(gone), added.isEmpty() ? "" : "\nNew or changed:" + list(added)));
    }
    if (recording) {
      Files.write(file, new TreeSet<>(offered));
    } else if (!added.isEmpty()) {
      throw new AssertionError(
          "New in the public API:%s\nTo keep this in every later release, run PublicApiIT with -D%s."
              .formatted(list(added), RECORD_PROPERTY + "=true"));
    }
  }

  private static String list(Set<String> lines) {
    return "\n  " + String.join("\n  ", lines);
  }
}
