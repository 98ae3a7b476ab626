package dev.auditknot.launch;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URISyntaxException;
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
    startAgent("premain", arguments, instrumentation);
  }

  public static void agentmain(@Nullable String arguments, Instrumentation instrumentation)
      throws Throwable {
    startAgent("agentmain", arguments, instrumentation);
  }

  public static void main(String[] arguments) throws Throwable {
    call(load(COMMAND_LINE).getMethod("main", String[].class), (Object) arguments);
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
