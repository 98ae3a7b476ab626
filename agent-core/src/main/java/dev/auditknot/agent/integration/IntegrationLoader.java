package dev.auditknot.agent.integration;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.classfile.ClassInfo;
import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Defines one integration's package, in one edition. It shows those classes the framework, the
 * core, and the integrations that they build on.
 */
final class IntegrationLoader extends ClassLoader {
  private static final ClassLoader AGENT = IntegrationLoader.class.getClassLoader();

  static {
    registerAsParallelCapable();
  }

  private final String mainClass;
  private final String ownPackage;
  private final Edition edition;
  private final Integrations integrations;
  private volatile @Nullable Object integration;

  IntegrationLoader(
      @Nullable ClassLoader framework,
      String mainClass,
      Edition edition,
      Integrations integrations) {
    super("auditknot-integration", framework);
    this.mainClass = mainClass;
    this.ownPackage = ClassInfo.packageOf(mainClass);
    this.edition = edition;
    this.integrations = integrations;
  }

  /** Checks all that the package refers to, and then makes the integration. */
  Link.Running start(List<HookedMethod> hooked) throws Misfit {
    References.check(this, mainClass);
    try {
      Class<?> type = loadClass(mainClass);
      Map<String, Method> methods = new HashMap<>();
      for (Method method : type.getDeclaredMethods()) {
        method.setAccessible(true);
        methods.put(method.getName(), method);
      }
      List<Method> hooks = new ArrayList<>();
      for (HookedMethod hook : hooked) {
        hooks.add(requireNonNull(methods.get(hook.hook())));
      }
      Object made = integrations.construct(type);
      integration = made;
      return new Link.Running(made, List.copyOf(hooks));
    } catch (ReflectiveOperationException | LinkageError | RuntimeException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      if (cause instanceof VirtualMachineError passing) {
        throw passing; // no misfit: the next use tries again
      }
      throw new Misfit(List.of(cause.toString()));
    }
  }

  /** Only once it has started, which it has if another loader can see its classes. */
  Object integration() {
    return requireNonNull(integration);
  }

  /** Options are read at the start, so the agent's own loader has their classes. */
  boolean defines(String name) {
    int nested = name.indexOf('$');
    return ClassInfo.packageOf(name).equals(ownPackage)
        && !FrameworkIndex.has(Kind.OPTIONS, nested < 0 ? name : name.substring(0, nested));
  }

  /** The bytes of a class that it {@link #defines}. */
  byte[] classFile(String name) throws ClassNotFoundException {
    byte[] written = IntegrationFiles.read(name);
    if (written == null) {
      throw new ClassNotFoundException(name);
    }
    return edition.rename(written);
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (defines(name)) {
      synchronized (getClassLoadingLock(name)) {
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
          return loaded;
        }
        byte[] bytes = classFile(name);
        return defineClass(name, bytes, 0, bytes.length, getClass().getProtectionDomain());
      }
    }
    return Class.forName(name, false, sourceOf(name));
  }

  private @Nullable ClassLoader sourceOf(String name) throws ClassNotFoundException {
    String folder = ClassInfo.packageOf(name);
    String anchor = folder.equals(ownPackage) ? null : FrameworkIndex.value(Kind.FOLDER, folder);
    if (anchor == null) {
      // The JDK's reflection defines its accessors below this loader, with a superclass in jdk.
      boolean ours =
          name.startsWith("dev.auditknot.") || name.startsWith("java.") || name.startsWith("jdk.");
      return ours ? AGENT : getParent();
    }
    // A missing anchor tells only that this is the wrong edition, so no link hears of it.
    Class<?> copy = Class.forName(edition.rename(anchor), false, getParent());
    Object other = integrations.link(copy.getName(), copy.getClassLoader()).integration();
    if (other == null) {
      throw new ClassNotFoundException(name);
    }
    return other.getClass().getClassLoader();
  }
}
