package dev.auditknot.agent.value;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds types by name, since the agent's loader cannot see the application's. */
public final class Supertypes {
  private Supertypes() {}

  /** The type, then its superclasses from the nearest on, then all their interfaces. */
  public static Set<Class<?>> of(Class<?> type) {
    List<Class<?>> all = new ArrayList<>();
    for (Class<?> one = type; one != null; one = one.getSuperclass()) {
      all.add(one);
    }
    for (int i = 0; i < all.size(); i++) {
      for (Class<?> implemented : all.get(i).getInterfaces()) {
        if (!all.contains(implemented)) {
          all.add(implemented);
        }
      }
    }
    return new LinkedHashSet<>(all);
  }

  /** The type itself or the supertype with this binary name. */
  public static @Nullable Class<?> named(Class<?> type, String name) {
    for (Class<?> one : of(type)) {
      if (one.getName().equals(name)) {
        return one;
      }
    }
    return null;
  }
}
