package dev.auditknot.agent.config;

import dev.auditknot.trail.format.Format;
import java.util.Map;

/** The default of {@code service}. The program's own arguments may be secret and never enter it. */
final class ServiceName {
  private static final String SOURCE_LAUNCHER = "jdk.compiler/com.sun.tools.javac.launcher.";

  private ServiceName() {}

  static String of(Map<String, String> systemProperties) {
    String name = launched(systemProperties);
    return name.isBlank()
        ? "java"
        : name.substring(0, Math.min(name.length(), Format.MAX_SERVICE_CHARS));
  }

  private static String launched(Map<String, String> systemProperties) {
    String command = systemProperties.getOrDefault("sun.java.command", "") + ' ';
    String classPath = systemProperties.getOrDefault("java.class.path", "");
    // Under -jar the class path is the jar, which shows where a path with spaces ends.
    if (command.startsWith(classPath + ' ')) {
      return withoutExtension(fileName(classPath));
    }
    int space = command.indexOf(' ');
    String main = command.substring(0, space);
    int next = command.indexOf(' ', space + 1);
    if (main.startsWith(SOURCE_LAUNCHER) && next > 0) {
      return withoutExtension(fileName(command.substring(space + 1, next)));
    }
    String name = fileName(main);
    if (main.equals(systemProperties.get("jdk.module.main"))) {
      return main;
    }
    // Another agent may have added to the class path of a -jar launch.
    return name.endsWith(".jar") || name.endsWith(".war")
        ? withoutExtension(name)
        : name.substring(name.lastIndexOf('.') + 1);
  }

  private static String fileName(String path) {
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }

  private static String withoutExtension(String fileName) {
    int dot = fileName.lastIndexOf('.');
    return dot > 0 ? fileName.substring(0, dot) : fileName;
  }
}
