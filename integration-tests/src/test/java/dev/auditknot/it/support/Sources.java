package dev.auditknot.it.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.Audited;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compiles programs against a class path that is known only when a test runs. */
public final class Sources {
  /** Where the programs are that the tests' own class path cannot compile. */
  public static final Path PROGRAMS = Project.ROOT.resolve("integration-tests/src/test/programs");

  private Sources() {}

  /**
   * @param edit changes each file's text, as for another version's names
   * @return the folder of classes
   */
  public static Path compile(
      Path classes, List<Path> classPath, UnaryOperator<String> edit, List<Path> files)
      throws IOException {
    Path copies = Files.createTempDirectory(Files.createDirectories(classes).getParent(), "java");
    String path =
        Stream.concat(classPath.stream(), Stream.of(Project.locationOf(Audited.class)))
            .map(Path::toString)
            .collect(Collectors.joining(File.pathSeparator));
    List<String> arguments =
        new ArrayList<>(List.of("-parameters", "-proc:none", "-nowarn", "--release", "17"));
    arguments.addAll(List.of("-cp", path, "-d", classes.toString()));
    for (Path file : files) {
      Path copy = copies.resolve(file.getFileName());
      arguments.add(Files.writeString(copy, edit.apply(Files.readString(file))).toString());
    }
    StringWriter said = new StringWriter();
    PrintWriter out = new PrintWriter(said, true);
    int status =
        ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(out, out, arguments.toArray(String[]::new));
    assertThat(status).as("javac said: %s", said).isZero();
    return classes;
  }
}
