package dev.auditknot.agent.frameworks.hibernate;

import dev.auditknot.agent.event.Change;
import dev.auditknot.agent.value.Cut;
import dev.auditknot.agent.value.Snapshots;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.persister.collection.CollectionPersister;
import org.hibernate.type.Type;
import org.jspecify.annotations.Nullable;

/**
 * Compares a collection with the snapshot of it that Hibernate keeps. A map's entry is {@code
 * key=value}.
 */
@SuppressWarnings("removal") // Hibernate 5 has no other way to the types, and 7 still has this one.
final class ElementChanges {
  /** What Hibernate does with the collection's rows. */
  enum Operation {
    RECREATE,
    UPDATE,
    REMOVE
  }

  /** One more than a detail's list holds, so that the list is marked as cut. */
  private static final int MAX_KEPT = 101;

  private final ValueReader reader;
  private final CollectionPersister persister;
  private final MappedField mapped;
  private final @Nullable MappedField key;
  private boolean opaque;

  /** An element as it is compared, with how many more there are of it than before. */
  private static final class Tally {
    final @Nullable Object index;
    final Object element;
    int more;

    Tally(@Nullable Object index, Object element) {
      this.index = index;
      this.element = element;
    }
  }

  private final Map<String, Tally> tallies = new LinkedHashMap<>();

  ElementChanges(ValueReader reader, CollectionPersister persister, MappedField mapped) {
    this.reader = reader;
    this.persister = persister;
    this.mapped = mapped;
    key = mapped.parts().get(MappedField.KEY);
  }

  /** Call it before the rows are written, since the snapshot is then taken anew. */
  Change compare(Operation operation, @Nullable PersistentCollection<?> collection) {
    Change hidden = reader.withoutValues(mapped);
    if (hidden != null) {
      return hidden;
    } else if (collection == null || !collection.wasInitialized()) {
      return operation == Operation.REMOVE
          ? Change.of(mapped.path(), Snapshots.ABSENT, new Object[0])
          : Change.named(mapped.path());
    }
    if (operation != Operation.RECREATE) {
      countSnapshot(collection.getStoredSnapshot());
    }
    if (operation != Operation.REMOVE) {
      Iterator<?> entries = collection.entries(persister);
      for (int i = 0; entries.hasNext(); i++) {
        Object entry = entries.next();
        count(
            key == null ? null : collection.getIndex(entry, i, persister),
            collection.getElement(entry),
            1);
      }
    }
    return opaque
        ? Change.named(mapped.path())
        : Change.ofElements(mapped.path(), list(-1), list(1));
  }

  private void countSnapshot(@Nullable Object snapshot) {
    if (snapshot instanceof Map<?, ?> map) {
      map.forEach((index, element) -> count(key == null ? null : index, element, -1));
    } else if (snapshot instanceof Iterable<?> list) {
      list.forEach(element -> count(null, element, -1));
    } else if (snapshot != null && snapshot.getClass().isArray()) {
      for (int i = 0; i < Array.getLength(snapshot); i++) {
        count(null, Array.get(snapshot, i), -1);
      }
    } else {
      opaque = true;
    }
  }

  /** A null element has no row. */
  private void count(@Nullable Object index, @Nullable Object element, int more) {
    if (element != null) {
      Type type = persister.getElementType();
      String text = reader.part(type, element, null);
      opaque |= text.equals(Snapshots.UNREADABLE);
      String whole =
          key == null ? text : reader.part(persister.getIndexType(), index, null) + "=" + text;
      tallies.computeIfAbsent(whole, unused -> new Tally(index, element)).more += more;
    }
  }

  private @Nullable Object list(int sign) {
    List<@Nullable Object> elements = new ArrayList<>();
    boolean cut = false;
    for (Tally tally : tallies.values()) {
      for (int i = 0; i < tally.more * sign && elements.size() < MAX_KEPT; i++) {
        Object shown = show(tally);
        cut |= shown instanceof Cut;
        elements.add(Cut.unwrap(shown));
      }
    }
    Object snapshot = reader.values.detail(elements, null);
    return cut && snapshot != null ? Cut.of(snapshot) : snapshot;
  }

  private @Nullable Object show(Tally tally) {
    Type type = persister.getElementType();
    if (key == null) {
      Object plain = reader.plain(type, tally.element, mapped);
      return reader.values.detail(plain, ValueReader.redactionOf(mapped, plain));
    }
    String index = reader.part(persister.getIndexType(), tally.index, key);
    boolean secret = mapped.redaction() == null && reader.values.secretNames().occurIn(index);
    return index + "=" + (secret ? Snapshots.REDACTED : reader.part(type, tally.element, mapped));
  }
}
