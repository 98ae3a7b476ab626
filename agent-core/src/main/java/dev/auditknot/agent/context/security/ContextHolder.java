package dev.auditknot.agent.context.security;

import dev.auditknot.agent.context.hook.Accessor;
import dev.auditknot.agent.context.hook.LibraryClass;
import java.lang.reflect.Field;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads Spring Security's {@code SecurityContextHolder}, and leaves it as it was. */
public final class ContextHolder {
  private static final Accessor STRATEGY = new Accessor("getContextHolderStrategy");
  private static final Accessor CONTEXT = new Accessor("getContext");
  private static final Accessor AUTHENTICATION = new Accessor("getAuthentication");

  /**
   * The thread-local of a built-in strategy. Its {@code getContext} would store an empty context,
   * which keeps the application's loader alive, and which new threads may inherit and share.
   */
  private static final ClassValue<Optional<ThreadLocal<?>>> STORES =
      new ClassValue<>() {
        @Override
        protected Optional<ThreadLocal<?>> computeValue(Class<?> strategy) {
          try {
            Field field = strategy.getDeclaredField("contextHolder");
            boolean builtIn = strategy.getName().startsWith("org.springframework.security.");
            return builtIn
                    && field.trySetAccessible()
                    && field.get(null) instanceof ThreadLocal<?> store
                ? Optional.of(store)
                : Optional.empty();
          } catch (ReflectiveOperationException e) {
            return Optional.empty();
          }
        }
      };

  public final LibraryClass holder = new LibraryClass();

  /** A deferred context is loaded, which reads a session that exists and never creates one. */
  public @Nullable Object authentication() {
    Object strategy = STRATEGY.on(holder.current());
    if (strategy == null) {
      return null;
    }
    Optional<ThreadLocal<?>> store = STORES.get(strategy.getClass());
    Object stored = store.isPresent() ? store.get().get() : CONTEXT.on(strategy);
    return AUTHENTICATION.on(stored instanceof Supplier<?> deferred ? deferred.get() : stored);
  }
}
