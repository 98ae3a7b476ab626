package dev.auditknot.it.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.Audited;
import dev.auditknot.it.support.Artifacts;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Sources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A program from {@code programs/stacks}, compiled for one set of versions. */
final class Service {
  static final Path PROGRAMS = Sources.PROGRAMS.resolve("stacks");

  final List<Path> jars;
  final Path classes;
  private final Stack stack;
  private final Path directory;
  private final String main;

  /** The first of the sources has the main method. */
  Service(Stack stack, Path directory, String... sources) throws IOException {
    this.stack = stack;
    this.directory = directory;
    main = "com.acme." + sources[0];
    jars = Artifacts.resolve(stack.coordinates());
    for (String claim : stack.claims().values()) {
      assertThat(jars).as(claim).anyMatch(jar -> jar.getFileName().toString().startsWith(claim));
    }
    classes =
        Sources.compile(
            directory.resolve("classes"),
            jars,
            stack::edit,
            Stream.of(sources).map(name -> PROGRAMS.resolve(name + ".java")).toList());
  }

  Jvm jvm(String... agentOptions) {
    return VersionsPageIT.jdkOf(stack)
        .java(directory)
        .options("-Xlog:class+load:file=loaded.txt")
        .agent(agentOptions)
        .classPath(classes)
        .libraries(Audited.class)
        .classPath(jars.toArray(Path[]::new))
        .arguments(main);
  }

  Site start(String... agentOptions) {
    return new Site(jvm(agentOptions), directory);
  }

  /**
   * Stops it. It must have had no warning, and have used each integration that the stack claims.
   */
  void stop(Site site) throws IOException {
    assertThat(site.stop()).doesNotContain("auditknot.coverage", "hunter2");
    String loaded = Files.readString(directory.resolve("loaded.txt"));
    for (Stack.Framework framework : stack.claims().keySet()) {
      assertThat(framework.classes).allMatch(name -> loaded.contains(name + " "));
    }
  }
}
