package dev.auditknot.it.web;

import com.acme.web.Counter;
import dev.auditknot.Audited;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.commons.ClassRemapper;
import net.bytebuddy.jar.asm.commons.Remapper;

/** The embedded containers that run {@link Counter}. */
enum Container {
  TOMCAT("OnTomcat", Jdk.JDK_25, "tomcat-embed", "tomcat-annotations"),
  JAVAX_TOMCAT("OnTomcat", Jdk.JDK_17),
  JETTY("OnJetty", Jdk.JDK_17, "jetty-", "jakarta.servlet", "slf4j-api"),
  JAVAX_JETTY("OnJavaxJetty", Jdk.JDK_25, "jetty-", "slf4j-api"),
  UNDERTOW(
      "OnUndertow",
      Jdk.JDK_17,
      "undertow-",
      "xnio-",
      "jboss-",
      "wildfly-",
      "smallrye-",
      "jakarta.");

  private final String mainClass;
  private final Jdk jdk;
  private final String[] libraries;

  Container(String mainClass, Jdk jdk, String... libraries) {
    this.mainClass = "com.acme.web." + mainClass;
    this.jdk = jdk;
    this.libraries = libraries;
  }

  Jvm jvm(Path directory) throws IOException {
    Jvm jvm = jdk.java(directory);
    if (this == JAVAX_TOMCAT) {
      Path jars = Project.ROOT.resolve("integration-tests/target/tomcat9");
      jvm.classPath(
          jars.resolve("tomcat-embed-core.jar"), jars.resolve("tomcat-annotations-api.jar"));
    }
    boolean javax = this == JAVAX_TOMCAT || this == JAVAX_JETTY;
    return jvm.classPath(javax ? renamedToJavax(directory) : Project.locationOf(Counter.class))
        .libraries(Audited.class)
        .classPath(Libraries.named(libraries))
        .classPath(Libraries.named("opentelemetry-api", "opentelemetry-co", "opentelemetry-sdk"))
        .arguments(mainClass);
  }

  private static Path renamedToJavax(Path directory) throws IOException {
    Remapper names =
        new Remapper(Opcodes.ASM9) {
          @Override
          public String map(String name) {
            return name.replace("jakarta/", "javax/");
          }
        };
    Path copies = Files.createDirectories(directory.resolve("classes/com/acme/web"));
    try (Stream<Path> files =
        Files.list(Project.locationOf(Counter.class).resolve("com/acme/web"))) {
      for (Path file : files.toList()) {
        ClassWriter writer = new ClassWriter(0);
        new ClassReader(Files.readAllBytes(file)).accept(new ClassRemapper(writer, names), 0);
        Files.write(copies.resolve(file.getFileName()), writer.toByteArray());
      }
    }
    return directory.resolve("classes");
  }
}
