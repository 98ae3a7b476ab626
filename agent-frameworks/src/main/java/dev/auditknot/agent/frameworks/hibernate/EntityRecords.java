package dev.auditknot.agent.frameworks.hibernate;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Change;
import dev.auditknot.agent.event.Changes;
import dev.auditknot.agent.event.Details;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.event.Template;
import dev.auditknot.agent.integration.WeakIdentityMap;
import dev.auditknot.agent.value.Values;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.hibernate.action.internal.CollectionAction;
import org.hibernate.action.internal.EntityAction;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.engine.spi.Status;
import org.hibernate.persister.collection.CollectionPersister;
import org.hibernate.persister.entity.EntityPersister;
import org.jspecify.annotations.Nullable;

/** Makes the {@code entity.*} events. Each method gives null where there is nothing to record. */
final class EntityRecords {
  private final WeakIdentityMap<EntityModel> models = new WeakIdentityMap<>();

  /** The detail {@code table}, by the persister of an entity or a collection. */
  private final WeakIdentityMap<Details> tables = new WeakIdentityMap<>();

  private final Contexts contexts;
  private final Values values;
  private final Internals internals;
  private final boolean namesOnly;

  EntityRecords(Contexts contexts, Values values, Internals internals, boolean namesOnly) {
    this.contexts = contexts;
    this.values = values;
    this.internals = internals;
    this.namesOnly = namesOnly;
  }

  void learn(Object persister, EntityModel model) {
    models.put(persister, model);
  }

  /** False for an entity whose factory was built before the agent came. */
  boolean knows(EntityPersister persister) {
    return models.get(persister) != null;
  }

  @Nullable CallEvent of(EntityAction action, FieldChanges.Operation operation, String idProperty) {
    EntityPersister persister = action.getPersister();
    EntityModel model = requireNonNull(models.get(persister));
    if (!model.audited()) {
      return null;
    }
    ValueReader reader = reader(requireNonNull(internals.read(action, "session")));
    @Nullable Object[] state = (Object[]) internals.read(action, "state");
    @Nullable Object[] before =
        operation == FieldChanges.Operation.UPDATE
            ? (Object[]) internals.read(action, "previousState")
            : null;
    FieldChanges fields = new FieldChanges(reader, operation);
    boolean deletes = operation == FieldChanges.Operation.DELETE;
    fields.compare(
        model.fields(),
        persister.getPropertyNames(),
        persister.getPropertyTypes(),
        deletes ? state : before,
        deletes ? null : state);
    Object id = reader.id(persister, internals.read(action, idProperty));
    return event(model, operation, id, tablesOf(persister, null), fields.changes);
  }

  /** A stateless session knows no old values. */
  @Nullable CallEvent ofStateless(
      Object session,
      EntityPersister persister,
      Object entity,
      FieldChanges.Operation operation,
      boolean writesCollections) {
    EntityModel model = requireNonNull(models.get(persister));
    if (!model.audited()) {
      return null;
    }
    ValueReader reader = reader(session);
    FieldChanges fields = new FieldChanges(reader, operation);
    if (operation != FieldChanges.Operation.DELETE) {
      fields.namesCollections = writesCollections;
      fields.compare(
          model.fields(),
          persister.getPropertyNames(),
          persister.getPropertyTypes(),
          null,
          persister.getPropertyValues(entity));
    }
    return event(
        model,
        operation,
        reader.idOfEntity(persister, entity),
        tablesOf(persister, null),
        fields.changes);
  }

  /** An update of the owner. The rows that go with a deleted owner are part of its delete. */
  @Nullable CallEvent of(
      CollectionAction action, CollectionPersister role, ElementChanges.Operation operation) {
    PersistentCollection<?> collection =
        (PersistentCollection<?>) internals.read(action, "collection");
    boolean removes = operation == ElementChanges.Operation.REMOVE;
    Object owner =
        removes || collection == null
            ? internals.read(action, "affectedOwner")
            : collection.getOwner();
    ValueReader reader = reader(requireNonNull(internals.read(action, "session")));
    EntityPersister declaring = role.getOwnerEntityPersister();
    EntityPersister persister =
        owner == null
            ? declaring
            : reader.session.getEntityPersister(declaring.getEntityName(), owner);
    EntityModel model = requireNonNull(models.get(persister));
    MappedField mapped =
        find(model, role.getRole().substring(declaring.getEntityName().length() + 1));
    EntityEntry entry =
        owner == null ? null : reader.session.getPersistenceContextInternal().getEntry(owner);
    if (!model.audited()
        || mapped == null
        || (entry != null && entry.getStatus() == Status.DELETED)) {
      return null;
    }
    Change change =
        role.isInverse()
            ? Change.named(mapped.path())
            : new ElementChanges(reader, role, mapped).compare(operation, collection);
    Object id =
        owner == null
            ? reader.id(persister, internals.read(action, "key"))
            : reader.idOfEntity(persister, owner);
    return event(
        model, FieldChanges.Operation.UPDATE, id, tablesOf(persister, role), List.of(change));
  }

  private @Nullable CallEvent event(
      EntityModel model,
      FieldChanges.Operation operation,
      @Nullable Object id,
      Details details,
      List<Change> changes) {
    if (operation == FieldChanges.Operation.UPDATE && changes.isEmpty()) {
      return null;
    }
    Template template =
        switch (operation) {
          case CREATE -> model.create();
          case UPDATE -> model.update();
          case DELETE -> model.delete();
        };
    return CallEvent.of(
            template,
            Ending.SUCCESS,
            contexts.current(),
            values.id(id, model.idRedaction()),
            details)
        .withChanges(Changes.of(changes));
  }

  private static @Nullable MappedField find(EntityModel model, String path) {
    MappedField found = null;
    Map<String, MappedField> fields = model.fields();
    for (String name : path.split("\\.", 0)) {
      found = fields.get(name);
      if (found == null) {
        return null;
      }
      fields = found.parts();
    }
    return found;
  }

  private Details tablesOf(EntityPersister persister, @Nullable CollectionPersister role) {
    Details known = role == null ? tables.get(persister) : null;
    if (known != null) {
      return known;
    }
    Set<String> names = new TreeSet<>();
    addNames(internals.read(persister, "propertySpaces"), names);
    addNames(role == null ? null : internals.read(role, "collectionSpaces"), names);
    Details details =
        Details.NONE.with(
            "table", values.detail(names.size() == 1 ? names.iterator().next() : names, null));
    if (role == null) {
      tables.put(persister, details);
    }
    return details;
  }

  private static void addNames(@Nullable Object spaces, Set<String> names) {
    for (Object space : spaces instanceof Object[] all ? all : new Object[0]) {
      StringBuilder name = new StringBuilder();
      space
          .toString()
          .chars()
          .filter(c -> "\"`[]".indexOf(c) < 0)
          .forEach(c -> name.append((char) c));
      names.add(name.toString());
    }
  }

  private ValueReader reader(Object session) {
    return new ValueReader(
        (SharedSessionContractImplementor) session, values, namesOnly, internals, models);
  }
}
