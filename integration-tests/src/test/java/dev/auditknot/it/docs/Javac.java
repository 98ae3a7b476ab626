package dev.auditknot.it.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.Project;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The JDK's compiler and jar tool, run in this JVM. */
final class Javac {
  static final Path API = Project.ROOT.resolve("agent-api/target/classes");

  private static final String IMPORTS =
      """
      import static org.junit.jupiter.api.Assertions.*;
      import dev.auditknot.*;
      import dev.auditknot.trail.format.VerifyingKey;
      import dev.auditknot.trail.query.*;
      import dev.auditknot.trail.verify.*;
      import java.nio.file.*;
      import java.time.*;
      import java.util.*;
      import java.util.concurrent.*;
      """;

  private Javac() {}

  /** The API, the library, and JUnit's assertions. */
  static Path[] classPath() {
    return Stream.concat(
            Stream.of(API, Project.ROOT.resolve("trail/target/classes")),
            Stream.of(Libraries.named("junit-", "opentest4j", "apiguardian")))
        .toArray(Path[]::new);
  }

  /** Compiles classes, given by their full names, with the imports that the pages leave out. */
  static void compile(Path classes, Map<String, String> sources) throws IOException {
    String path =
        Stream.of(classPath()).map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    List<String> arguments =
        new ArrayList<>(
            List.of("-g", "-proc:none", "--release", "17", "-cp", path, "-d", classes.toString()));
    Path folder = Files.createTempDirectory(classes.getParent(), "sources");
    for (Map.Entry<String, String> source : sources.entrySet()) {
      int dot = source.getKey().lastIndexOf('.');
      String text = "package " + source.getKey().substring(0, dot) + ";\n" + IMPORTS;
      Path file = folder.resolve(source.getKey().substring(dot + 1) + ".java");
      arguments.add(Files.writeString(file, text + source.getValue()).toString());
    }
    run("javac", arguments.toArray(String[]::new));
  }

  /** The pages show some methods with no body. */
  static String withBody(String method) {
    return method.strip().endsWith(")") ? method + " { return new Receipt(\"R-1\"); }" : method;
  }

  static void jar(Path jar, String mainClass, Path... folders) {
    List<String> arguments = new ArrayList<>(List.of("-c", "-f", jar.toString(), "-e", mainClass));
    for (Path folder : folders) {
      arguments.addAll(List.of("-C", folder.toString(), "."));
    }
    run("jar", arguments.toArray(String[]::new));
  }

  private static void run(String tool, String... arguments) {
    StringWriter said = new StringWriter();
    PrintWriter out = new PrintWriter(said, true);
    int status = ToolProvider.findFirst(tool).orElseThrow().run(out, out, arguments);
    assertThat(status).as("%s said: %s", tool, said).isZero();
  }
}
