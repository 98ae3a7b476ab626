package dev.auditknot.agent.context.hook;

import dev.auditknot.agent.capture.path.Supertypes;
import java.lang.reflect.Method;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A public method of a framework, found by name in each class that it is asked of. It is stored
 * with that class, and so keeps no loader alive.
 */
public final class Accessor extends ClassValue<Optional<Method>> {
  private static final Object[] NO_ARGUMENTS = {};

  private final String name;
  private final Class<?>[] parameters;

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
    Optional<Method> method = get(target instanceof Class<?> type ? type : target.getClass());
    try {
      return method.isEmpty() ? null : method.get().invoke(target, arguments);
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

  /** A class that its module hides is reached through an interface. */
  @Override
  protected Optional<Method> computeValue(Class<?> type) {
    for (Class<?> one : Supertypes.of(type)) {
      try {
        Method method = one.getMethod(name, parameters);
        if (method.trySetAccessible()) {
          return Optional.of(method);
        }
      } catch (NoSuchMethodException e) {
        break;
      } catch (LinkageError e) {
        // Another of its methods names a library that is absent.
      }
    }
    return Optional.empty();
  }
}
