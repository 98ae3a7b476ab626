package dev.auditknot.it.support;

import java.io.File;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compiles src/test/kotlin when a test first asks for it, so that no other test pays for it. */
public final class Kotlin {
  private static Path classes;

  private Kotlin() {}

  /** The folder of compiled classes. Running them takes {@link Libraries#kotlin()} too. */
  public static synchronized Path classes() {
    if (classes == null) {
      Path module = Project.ROOT.resolve("integration-tests");
      Path target = module.resolve("target/kotlin-classes");
      String classPath =
          Stream.concat(
                  Stream.of(Libraries.kotlin()),
                  Stream.of(Project.locationOf(dev.auditknot.Audited.class)))
              .map(Path::toString)
              .collect(Collectors.joining(File.pathSeparator));
      Jdk.current()
          .java(module)
          .classPath(Libraries.named("kotlin", "annotations-"))
          .arguments("org.jetbrains.kotlin.cli.jvm.K2JVMCompiler", "-no-stdlib", "-no-reflect")
          .arguments("-jvm-target", "17", "-cp", classPath, "-d", target.toString())
          .arguments("src/test/kotlin")
          .run()
          .assertStatus(0);
      classes = target;
    }
    return classes;
  }
}
