package dev.auditknot.agent.context.hook;

import dev.auditknot.agent.capture.path.Supertypes;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * A public method of a framework, found by name in each class that it is asked of. It is stored
 * with that class, and so keeps no loader alive.
 */
public final class Accessor {
  private static final Object[] NO_ARGUMENTS = {};

  private record Found(Class<?> type, @Nullable Method method) {}

  private final String name;
  private final Class<?>[] parameters;
  private final ClassValue<Found> byClass =
      new ClassValue<>() {
        @Override
        protected Found computeValue(Class<?> type) {
          return new Found(type, find(type));
        }
      };

  /** Most are asked of one class only, and this is a shorter way through memory to its answer. */
  private volatile WeakReference<@Nullable Found> first = new WeakReference<>(null);

  public Accessor(String name, Class<?>... parameters) {
    this.name = name;
    this.parameters = parameters;
  }

  /** Null also where the target is null or has no such method. A class stands for its statics. */
  public @Nullable Object on(@Nullable Object target) {
    return on(target, NO_ARGUMENTS);
  }

  /**
   * @throws IllegalStateException if the method throws
   */
  public @Nullable Object on(@Nullable Object target, Object... arguments) {
    if (target == null) {
      return null;
    }
    Method method = in(target instanceof Class<?> type ? type : target.getClass());
    try {
      return method == null ? null : method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(name, e.getCause() == null ? e : e.getCause());
    }
  }

  public @Nullable String text(@Nullable Object target) {
    return on(target) instanceof String text ? text : null;
  }

  public boolean isTrue(@Nullable Object target) {
    return Boolean.TRUE.equals(on(target));
  }

  /** Null where the class has no such method. */
  public @Nullable Method in(Class<?> type) {
    Found known = first.get();
    if (known == null) {
      known = byClass.get(type);
      first = new WeakReference<>(known);
    }
    return (known.type() == type ? known : byClass.get(type)).method();
  }

  /** A class that its module hides is reached through an interface. */
  private @Nullable Method find(Class<?> type) {
    for (Class<?> one : Supertypes.of(type)) {
      try {
        Method method = one.getMethod(name, parameters);
        if (method.trySetAccessible()) {
          return method;
        }
      } catch (NoSuchMethodException e) {
        break;
      } catch (LinkageError e) {
        // Another of its methods names a library that is absent.
      }
    }
    return null;
  }
}
