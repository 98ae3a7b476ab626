package dev.auditknot.agent.context.hook;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The copies of one class that the application has loaded. The agent loads none by itself. */
public final class LibraryClass {
  private static final class Copy {
    /** Null for the boot loader. */
    final @Nullable WeakReference<ClassLoader> loader;

    final String name;
    volatile @Nullable WeakReference<Class<?>> type;

    Copy(@Nullable ClassLoader loader, String name) {
      this.loader = loader == null ? null : new WeakReference<>(loader);
      this.name = name;
    }

    /** Whether code of the given loader would use this copy. */
    boolean serves(@Nullable ClassLoader user) {
      ClassLoader ancestor = user;
      while (loader != null && ancestor != null && !loader.refersTo(ancestor)) {
        ancestor = ancestor.getParent();
      }
      return loader == null || ancestor != null;
    }

    @Nullable Class<?> type() {
      WeakReference<Class<?>> known = type;
      if (known == null) {
        try {
          known =
              new WeakReference<>(Class.forName(name, false, loader == null ? null : loader.get()));
        } catch (ClassNotFoundException | LinkageError e) {
          known = new WeakReference<>(null);
        }
        type = known;
      }
      return known.get();
    }
  }

  private volatile List<Copy> copies = List.of();

  /** Called while the class is being defined, so it is looked up only later. */
  public synchronized void add(@Nullable ClassLoader loader, String name) {
    List<Copy> kept = new ArrayList<>();
    kept.add(new Copy(loader, name));
    for (Copy copy : copies) {
      if (copy.loader != null && !copy.loader.refersTo(null) && !copy.loader.refersTo(loader)) {
        kept.add(copy);
      }
    }
    copies = List.copyOf(kept);
  }

  /** The only copy, or else the one that belongs to the current thread's application. */
  public @Nullable Class<?> current() {
    List<Copy> all = copies;
    if (all.size() <= 1) {
      return all.isEmpty() ? null : all.get(0).type();
    }
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    Copy nearest = null;
    for (Copy copy : all) {
      boolean nearer =
          nearest == null || (copy.loader != null && nearest.serves(copy.loader.get()));
      nearest = nearer && copy.serves(context) ? copy : nearest;
    }
    return nearest == null ? null : nearest.type();
  }
}
