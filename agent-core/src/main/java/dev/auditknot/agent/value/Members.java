package dev.auditknot.agent.value;

import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import dev.auditknot.agent.plan.ValuePath;
import java.lang.instrument.Instrumentation;
import java.lang.ref.WeakReference;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads a property of an object: a map's key, a getter, a record's component, a field, or a named
 * method.
 */
public final class Members {
  private static final Object[] NO_ARGUMENTS = {};

  /** How one class gives a property. With no member, it has no such property. */
  private record Accessor(Class<?> type, String property, @Nullable Member member) {
    @Nullable Object read(Object owner) throws ReflectiveOperationException {
      if (member instanceof Method getter) {
        return getter.invoke(owner, NO_ARGUMENTS);
      } else if (member instanceof Field field) {
        return field.get(owner);
      }
      throw new NoSuchFieldException(
          type.getTypeName()
              + (property.endsWith(ValuePath.CALL)
                  ? " has no method '"
                  : " has no getter or field '")
              + property
              + "' that can be read");
    }
  }

  /** One step of a path. It remembers the first class that it meets, and keeps no loader alive. */
  final class Property {
    private final String name;

    /** Any thread may set it. One that does not see that yet only looks the class up. */
    private @Nullable WeakReference<Accessor> first;

    private Property(String name) {
      this.name = name;
    }

    /** As {@link Members#read}. */
    @Nullable Object read(Object owner) throws ReflectiveOperationException {
      WeakReference<Accessor> known = first;
      Accessor accessor = known == null ? null : known.get();
      if (accessor != null && accessor.type == owner.getClass()) {
        return accessor.read(owner);
      } else if (accessor == null && !(owner instanceof Map)) {
        first = new WeakReference<>(accessor(owner.getClass(), name));
      }
      return Members.this.read(owner, name);
    }
  }

  private final @Nullable Instrumentation instrumentation;

  /** Stored with each class and referring to nothing below it, so it keeps no loader alive. */
  private final ClassValue<Map<String, Accessor>> found =
      new ClassValue<>() {
        @Override
        protected Map<String, Accessor> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  /**
   * @param instrumentation opens packages of the application's named modules to the agent
   */
  public Members(@Nullable Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
  }

  /**
   * @throws NoSuchFieldException if there is no such property, with a message for the user
   * @throws InvocationTargetException if its getter throws
   */
  public @Nullable Object read(Object owner, String property) throws ReflectiveOperationException {
    if (owner instanceof Map<?, ?> map && !property.endsWith(ValuePath.CALL)) {
      return map.get(property);
    }
    return accessor(owner.getClass(), property).read(owner);
  }

  Property property(String name) {
    return new Property(name);
  }

  private Accessor accessor(Class<?> type, String property) {
    Map<String, Accessor> known = found.get(type);
    Accessor accessor = known.get(property);
    if (accessor == null) {
      accessor = new Accessor(type, property, find(type, property));
      known.put(property, accessor);
    }
    return accessor;
  }

  private @Nullable Member find(Class<?> type, String property) {
    if (property.endsWith(ValuePath.CALL)) {
      return getter(type, property.substring(0, property.length() - ValuePath.CALL.length()));
    }
    String capitalised = Character.toUpperCase(property.charAt(0)) + property.substring(1);
    Member member = getter(type, "get" + capitalised);
    if (member == null) {
      member = getter(type, "is" + capitalised);
    }
    // A proxy's own fields are empty; the accessor of the same name asks the object behind it.
    boolean proxy = false;
    for (String mark : FrameworkIndex.names(Kind.HOLLOW_PROXY_MARK)) {
      proxy |= type.getName().contains(mark);
    }
    Field field = member == null ? field(type, property) : null;
    if (field != null) {
      member = type.isRecord() || proxy ? getter(type, property) : field;
    }
    return member;
  }

  /** A hidden class of the JDK is read through the public supertype that declares the getter. */
  private @Nullable Method getter(Class<?> type, String name) {
    for (Class<?> owner : Supertypes.of(type)) {
      for (Method method : owner.getDeclaredMethods()) {
        if (method.getName().equals(name)
            && method.getParameterCount() == 0
            && method.getReturnType() != void.class
            && makeReadable(method)) {
          return method;
        }
      }
    }
    return null;
  }

  private @Nullable Field field(Class<?> type, String name) {
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (Field field : owner.getDeclaredFields()) {
        if (field.getName().equals(name) && makeReadable(field)) {
          return field;
        }
      }
    }
    return null;
  }

  private <M extends AccessibleObject & Member> boolean makeReadable(M member) {
    if (Modifier.isStatic(member.getModifiers())) {
      return false;
    }
    Class<?> owner = member.getDeclaringClass();
    ClassLoader loader = owner.getClassLoader();
    if (loader == null || loader == ClassLoader.getPlatformClassLoader()) {
      // The agent may have been given access to the JDK's insides, but not for paths.
      return Modifier.isPublic(member.getModifiers() & owner.getModifiers())
          && member.trySetAccessible();
    }
    if (!member.trySetAccessible() && instrumentation != null) {
      Map<String, Set<Module>> opens =
          Map.of(owner.getPackageName(), Set.of(Members.class.getModule()));
      instrumentation.redefineModule(
          owner.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
    }
    return member.trySetAccessible();
  }
}
