package dev.auditknot.agent.boot;

import dev.auditknot.agent.process.Daemons;
import java.lang.instrument.Instrumentation;
import java.lang.module.Configuration;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The two things that the JDK has no public way to do. Access is given to the agent's own class
 * loader alone, and each has a fall-back for a JDK that works otherwise.
 */
final class JdkInternals {
  private static final String ACCESS = "jdk.internal.access";
  private static final String ZSTD = "com.github.luben.zstd";

  /** The JDK runs its slots in order: 1 is all the application's hooks, and 3 to 9 are free. */
  private static final int LAST_SHUTDOWN_SLOT = 9;

  private static final int FIRST_RELEASE_THAT_WARNS_OF_JNI = 24;

  private final Instrumentation instrumentation;
  private volatile boolean exiting;

  JdkInternals(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
  }

  /** Runs one task beside the application's shutdown hooks, and one after they have all ended. */
  void runAtExit(Runnable beside, Runnable after) {
    Runnable first =
        () -> {
          beside.run();
          exiting = true;
        };
    Runnable hook = first;
    try {
      Class<?>[] types = {int.class, boolean.class, Runnable.class};
      callJavaLangAccess("registerShutdownHook", types, LAST_SHUTDOWN_SLOT, false, after);
    } catch (ReflectiveOperationException | RuntimeException e) {
      hook =
          () -> {
            first.run();
            after.run();
          };
    }
    Runtime.getRuntime().addShutdownHook(Daemons.create("auditknot-exit", hook));
  }

  /**
   * Lets zstd load its native library without the JDK's warning. It gets a module of its own for
   * that, so the application's code gains nothing. An operator's explicit choice stands.
   *
   * @return false once the JVM has got too far in its exit: zstd asks it to delete a file on exit
   */
  synchronized boolean allowNativeZstd() {
    try {
      if (Runtime.version().feature() >= FIRST_RELEASE_THAT_WARNS_OF_JNI && !isRestricted()) {
        callJavaLangAccess("addEnableNativeAccess", new Class<?>[] {Module.class}, zstdModule());
      }
    } catch (ReflectiveOperationException | RuntimeException e) {
      // Already done; or the JDK then warns or refuses, and sealing copes with either.
    }
    return !exiting;
  }

  private boolean isRestricted() throws ReflectiveOperationException {
    export("jdk.internal.misc");
    Method arguments = Class.forName("jdk.internal.misc.VM").getMethod("getRuntimeArguments");
    return List.of((String[]) arguments.invoke(null)).contains("--illegal-native-access=deny");
  }

  private static Module zstdModule() {
    ModuleDescriptor descriptor =
        ModuleDescriptor.newAutomaticModule(ZSTD).packages(Set.of(ZSTD, ZSTD + ".util")).build();
    ModuleReference reference =
        new ModuleReference(descriptor, null) {
          @Override
          public ModuleReader open() {
            throw new UnsupportedOperationException("the agent's class loader reads this module");
          }
        };
    ModuleFinder finder =
        new ModuleFinder() {
          @Override
          public Optional<ModuleReference> find(String name) {
            return name.equals(ZSTD) ? Optional.of(reference) : Optional.empty();
          }

          @Override
          public Set<ModuleReference> findAll() {
            return Set.of(reference);
          }
        };
    ModuleLayer boot = ModuleLayer.boot();
    Configuration modules = boot.configuration().resolve(finder, ModuleFinder.of(), Set.of(ZSTD));
    ClassLoader loader = JdkInternals.class.getClassLoader();
    return boot.defineModules(modules, name -> loader).findModule(ZSTD).orElseThrow();
  }

  private void callJavaLangAccess(String method, Class<?>[] types, Object... arguments)
      throws ReflectiveOperationException {
    export(ACCESS);
    Object access =
        Class.forName(ACCESS + ".SharedSecrets").getMethod("getJavaLangAccess").invoke(null);
    Class.forName(ACCESS + ".JavaLangAccess").getMethod(method, types).invoke(access, arguments);
  }

  private void export(String packageName) {
    Map<String, Set<Module>> exports = Map.of(packageName, Set.of(JdkInternals.class.getModule()));
    instrumentation.redefineModule(
        Object.class.getModule(), Set.of(), exports, Map.of(), Set.of(), Map.of());
  }
}
