package dev.auditknot.it.release;

import dev.auditknot.it.support.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Whole folders, and where this package's own are. */
final class Folders {
  static final Path RESOURCES =
      Project.ROOT.resolve("integration-tests/src/test/resources/release").normalize();

  private Folders() {}

  /** The folder itself and all below it, parents first. */
  static List<Path> walk(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.sorted().toList();
    }
  }

  /** Copies the bytes alone: the copies have the modes and times of any new file. */
  static Path copy(Path from, Path to) throws IOException {
    for (Path source : walk(from)) {
      Path target = to.resolve(from.relativize(source));
      if (Files.isDirectory(source)) {
        Files.createDirectories(target);
      } else {
        Files.write(target, Files.readAllBytes(source));
      }
    }
    return to;
  }
}
