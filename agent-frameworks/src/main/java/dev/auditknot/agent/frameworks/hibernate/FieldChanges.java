package dev.auditknot.agent.frameworks.hibernate;

import dev.auditknot.agent.event.Change;
import dev.auditknot.agent.value.Snapshots;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.hibernate.type.CompositeType;
import org.hibernate.type.Type;
import org.jspecify.annotations.Nullable;

/** Compares two states of one entity. Collections are written apart, and compared apart. */
final class FieldChanges {
  /** A create has only the new state, a delete only the old, and an update both. */
  enum Operation {
    CREATE,
    UPDATE,
    DELETE
  }

  final List<Change> changes = new ArrayList<>();
  private final ValueReader reader;
  private final Operation operation;

  /** Whether the collections are written with the entity, as a stateless session may do. */
  boolean namesCollections;

  FieldChanges(ValueReader reader, Operation operation) {
    this.reader = reader;
    this.operation = operation;
  }

  /** A state is null where it is not known. */
  void compare(
      Map<String, MappedField> fields,
      String[] names,
      Type[] types,
      @Nullable Object @Nullable [] before,
      @Nullable Object @Nullable [] after) {
    for (int i = 0; i < names.length; i++) {
      Object old = before == null ? Snapshots.ABSENT : before[i];
      Object now = after == null ? Snapshots.ABSENT : after[i];
      MappedField mapped = old == now ? null : fields.get(names[i]);
      if (mapped != null
          && isWritten(mapped)
          && !ValueReader.isUnknown(operation == Operation.DELETE ? old : now)) {
        compareField(mapped, types[i], old, now);
      }
    }
  }

  private boolean isWritten(MappedField mapped) {
    return switch (operation) {
      case CREATE -> mapped.insertable();
      case UPDATE -> mapped.updatable();
      case DELETE -> mapped.insertable() || mapped.updatable();
    };
  }

  private void compareField(
      MappedField mapped, Type type, @Nullable Object old, @Nullable Object now) {
    if (type.isCollectionType()) {
      if (namesCollections) {
        changes.add(Change.named(mapped.path()));
      }
    } else if (type instanceof CompositeType composite && !type.isAnyType()) {
      compare(
          mapped.parts(),
          composite.getPropertyNames(),
          composite.getSubtypes(),
          parts(composite, old),
          parts(composite, now));
    } else if (!isSame(type, old, now)) {
      changes.add(change(mapped, type, old, now));
    }
  }

  private @Nullable Object @Nullable [] parts(CompositeType type, @Nullable Object value) {
    if (value == null) {
      return new Object[type.getSubtypes().length];
    }
    return ValueReader.isUnknown(value) ? null : type.getPropertyValues(value, reader.session);
  }

  private boolean isSame(Type type, @Nullable Object old, @Nullable Object now) {
    if (old == null || now == null || ValueReader.isUnknown(old) || ValueReader.isUnknown(now)) {
      return false;
    }
    // An entity and its proxy are the same row.
    return type.isEntityType()
        ? type.isEqual(old, now, reader.session.getFactory())
        : type.isSame(old, now);
  }

  private Change change(MappedField mapped, Type type, @Nullable Object old, @Nullable Object now) {
    Change hidden = reader.withoutValues(mapped);
    return hidden != null
        ? hidden
        : Change.of(mapped.path(), snapshot(mapped, type, old), snapshot(mapped, type, now));
  }

  private @Nullable Object snapshot(MappedField mapped, Type type, @Nullable Object value) {
    Object plain =
        ValueReader.isUnknown(value) ? ValueReader.OPAQUE : reader.plain(type, value, mapped);
    return plain == ValueReader.OPAQUE
        ? Snapshots.ABSENT
        : reader.values.detail(plain, ValueReader.redactionOf(mapped, plain));
  }
}
