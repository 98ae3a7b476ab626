package dev.auditknot.launch;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.module.ModuleFinder;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The jar's entry points. Each hands over to a class in the private class loader. */
public final class Launcher {
  private static final String AGENT = "dev.auditknot.agent.boot.Agent";
  private static final String COMMAND_LINE = "dev.auditknot.agent.cli.Main";

  /** Shared by all entries, so that the agent can tell that it is already running. */
  private static @Nullable ClassLoader loader;

  private Launcher() {}

  public static void premain(@Nullable String arguments, Instrumentation instrumentation)
      throws Throwable {
    // JAVA_TOOL_OPTIONS reaches every JVM, and a tool's output must stay its own.
    if (!isJdkTool() && !isOwnCommand()) {
      startAgent("premain", arguments, instrumentation);
    }
  }

  public static void agentmain(@Nullable String arguments, Instrumentation instrumentation)
      throws Throwable {
    startAgent("agentmain", arguments, instrumentation);
  }

  public static void main(String[] arguments) throws Throwable {
    call(load(COMMAND_LINE).getMethod("main", String[].class), (Object) arguments);
  }

  /** The JDK's launcher for a source file is in a JDK module too, but runs an application. */
  private static boolean isJdkTool() {
    String module = System.getProperty("jdk.module.main", "");
    return (module.startsWith("java.") || module.startsWith("jdk."))
        && !command().contains("javac.launcher.")
        && ModuleFinder.ofSystem().find(module).isPresent();
  }

  /** Under {@code -jar} this class comes from that jar, if it is any copy of the agent's. */
  private static boolean isOwnCommand() throws URISyntaxException {
    String classPath = System.getProperty("java.class.path", "");
    if (command().startsWith(Launcher.class.getName())) {
      return true;
    }
    try {
      return !classPath.isEmpty()
          && command().startsWith(classPath)
          && Files.isSameFile(
              Path.of(classPath),
              Path.of(Launcher.class.getProtectionDomain().getCodeSource().getLocation().toURI()));
    } catch (IOException | InvalidPathException e) {
      return false;
    }
  }

  private static String command() {
    return System.getProperty("sun.java.command", "");
  }

  private static void startAgent(
      String entry, @Nullable String arguments, Instrumentation instrumentation) throws Throwable {
    Method method = load(AGENT).getMethod(entry, String.class, Instrumentation.class);
    call(method, arguments == null ? "" : arguments, instrumentation);
  }

  private static void call(Method method, Object... arguments) throws Throwable {
    try {
      method.invoke(null, arguments);
    } catch (InvocationTargetException e) {
      throw Objects.requireNonNullElse(e.getCause(), e);
    }
  }

  private static synchronized Class<?> load(String name)
      throws IOException, URISyntaxException, ClassNotFoundException {
    if (loader == null) {
      loader = new PrivateClassLoader(Launcher.class.getProtectionDomain());
    }
    return loader.loadClass(name);
  }
}
