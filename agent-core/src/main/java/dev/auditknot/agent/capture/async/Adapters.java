package dev.auditknot.agent.capture.async;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.path.Supertypes;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Loads a class of the agent that is written against one of the application's libraries, once for
 * each copy of that library. It is stored with the library's classes, and collected with them.
 *
 * @param <T> the interface through which the agent uses it
 */
final class Adapters<T> extends ClassValue<T> {
  private static final String PACKAGE = "dev.auditknot.agent.capture.adapter.";

  private final Class<T> contract;
  private final String simpleName;
  private final String anchorName;

  /**
   * @param anchorName a supertype, from the library, of each class that this is asked about
   */
  Adapters(Class<T> contract, String simpleName, String anchorName) {
    this.contract = contract;
    this.simpleName = simpleName;
    this.anchorName = anchorName;
  }

  @Override
  protected T computeValue(Class<?> type) {
    Class<?> anchor = requireNonNull(Supertypes.named(type, anchorName));
    if (anchor != type) {
      return get(anchor);
    }
    try {
      ClassLoader loader = new Loader(anchor.getClassLoader());
      return contract.cast(loader.loadClass(PACKAGE + simpleName).getConstructor().newInstance());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Defines the adapters, and shows them both the library and the agent. */
  private static final class Loader extends ClassLoader {
    Loader(@Nullable ClassLoader library) {
      super("auditknot-adapter", library);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (name.startsWith(PACKAGE)) {
        synchronized (getClassLoadingLock(name)) {
          Class<?> loaded = findLoadedClass(name);
          return loaded == null ? findClass(name) : loaded;
        }
      }
      return name.startsWith("dev.auditknot.")
          ? Class.forName(name, false, Adapters.class.getClassLoader())
          : super.loadClass(name, resolve);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      try (InputStream in =
          Adapters.class.getResourceAsStream("/" + name.replace('.', '/') + ".class")) {
        if (in == null) {
          throw new ClassNotFoundException(name);
        }
        byte[] bytes = in.readAllBytes();
        return defineClass(name, bytes, 0, bytes.length, Adapters.class.getProtectionDomain());
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }
}
