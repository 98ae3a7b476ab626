package dev.auditknot.agent.frameworks.hibernate;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.value.Members;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.persister.entity.EntityPersister;
import org.jspecify.annotations.Nullable;

/** Reads by name what is private to Hibernate, or has another type in each of its versions. */
final class Internals {
  private final Members members;
  private final Method identifier;

  Internals(Members members) throws NoSuchMethodException {
    this.members = members;
    identifier =
        EntityPersister.class.getMethod(
            "getIdentifier", Object.class, SharedSessionContractImplementor.class);
  }

  @Nullable Object read(Object owner, String property) {
    try {
      return members.read(owner, property);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** For a property that has been renamed. */
  @Nullable Object read(Object owner, String property, String earlierName) {
    try {
      return members.read(owner, property);
    } catch (ReflectiveOperationException e) {
      return read(owner, earlierName);
    }
  }

  /** Reads an iterator of Hibernate 5, or the list that has taken its place. */
  List<Object> list(Object owner, String property, String iterator) {
    List<Object> all = new ArrayList<>();
    Object read = requireNonNull(read(owner, property, iterator));
    (read instanceof Iterable<?> list ? list.iterator() : (Iterator<?>) read)
        .forEachRemaining(all::add);
    return all;
  }

  @Nullable Object idOf(
      EntityPersister persister, Object entity, SharedSessionContractImplementor session) {
    try {
      return identifier.invoke(persister, entity, session);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
