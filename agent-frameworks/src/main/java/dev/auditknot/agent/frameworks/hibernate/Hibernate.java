package dev.auditknot.agent.frameworks.hibernate;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.capture.Recorder;
import dev.auditknot.agent.capture.Transaction;
import dev.auditknot.agent.capture.Transactions;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.TransactionEnd;
import dev.auditknot.agent.frameworks.jdbc.Flush;
import dev.auditknot.agent.frameworks.jdbc.Jdbc;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.integration.WeakIdentityMap;
import dev.auditknot.agent.value.Members;
import dev.auditknot.agent.value.Values;
import dev.auditknot.agent.warn.Warnings;
import java.util.function.Supplier;
import org.hibernate.Version;
import org.hibernate.action.internal.CollectionAction;
import org.hibernate.action.internal.EntityAction;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.persister.collection.CollectionPersister;
import org.hibernate.persister.entity.EntityPersister;
import org.jspecify.annotations.Nullable;

/**
 * Hooks the actions by which Hibernate writes. A listener would not do: one for deletes makes
 * Hibernate load the row first, and all of them hear of a batched row before it fails.
 */
@Integration(title = "Hibernate", anchor = Hibernate.PERSISTER)
final class Hibernate {
  static final String PERSISTER = "org.hibernate.persister.entity.AbstractEntityPersister";
  private static final String ENTITY = "org.hibernate.action.internal.Entity";
  private static final String COLLECTION = "org.hibernate.action.internal.Collection";
  private static final String STATELESS = "org.hibernate.internal.StatelessSessionImpl#";
  private static final String LOGICAL =
      "org.hibernate.resource.jdbc.internal.AbstractLogicalConnectionImplementor#";
  private static final String WHEN = EntityOptions.WHEN;

  /** By logical connection: the transactions that no manager has begun. */
  private final WeakIdentityMap<Transaction> open = new WeakIdentityMap<>();

  private final boolean statelessWritesCollections =
      !Version.getVersionString().matches("(5|6\\.[0-5])\\..*");
  private final Jdbc jdbc;
  private final Recorder recorder;
  private final Transactions transactions;
  private final Internals internals;
  private final EntityModels models;
  private final EntityRecords records;

  Hibernate(
      Jdbc jdbc,
      Options options,
      Recorder recorder,
      Contexts contexts,
      Transactions transactions,
      Values values,
      Members members,
      Warnings warnings)
      throws NoSuchMethodException {
    this.jdbc = jdbc;
    this.recorder = recorder;
    this.transactions = transactions;
    internals = new Internals(members);
    models = new EntityModels(options, values.secretNames(), internals, warnings);
    records =
        new EntityRecords(
            contexts,
            values,
            internals,
            options.get(EntityOptions.AUDIT) == EntityOptions.EntityAudit.NAMES);
  }

  @Hook(when = WHEN, value = PERSISTER + "#<init>")
  After map(@Nullable Object none, PersistentClass mapping) {
    return (persister, thrown) -> {
      if (persister != null && thrown == null) {
        records.learn(persister, models.of(mapping));
      }
    };
  }

  @Hook(when = WHEN, value = ENTITY + "InsertAction#execute")
  @Nullable After insert(EntityAction action) {
    return writing(action, FieldChanges.Operation.CREATE, "id");
  }

  @Hook(when = WHEN, value = ENTITY + "IdentityInsertAction#execute")
  @Nullable After insertForId(EntityAction action) {
    return writing(action, FieldChanges.Operation.CREATE, "generatedId");
  }

  @Hook(when = WHEN, value = ENTITY + "UpdateAction#execute")
  @Nullable After update(EntityAction action) {
    return writing(action, FieldChanges.Operation.UPDATE, "id");
  }

  @Hook(when = WHEN, value = ENTITY + "DeleteAction#execute")
  @Nullable After delete(EntityAction action) {
    return writing(action, FieldChanges.Operation.DELETE, "id");
  }

  @Hook(
      when = WHEN,
      optional = {
        ENTITY + "InsertAction#preInsert",
        ENTITY + "IdentityInsertAction#preInsert",
        ENTITY + "UpdateAction#preUpdate",
        ENTITY + "DeleteAction#preDelete"
      })
  @Nullable After listenBefore(Object action) {
    Flush flush = jdbc.flush();
    if (flush == null) {
      return null;
    }
    flush.pause();
    return (result, thrown) -> flush.resume();
  }

  /** The row is written by now, whatever the listeners throw. */
  @Hook(
      when = WHEN,
      optional = {
        ENTITY + "InsertAction#postInsert",
        ENTITY + "IdentityInsertAction#postInsert",
        ENTITY + "UpdateAction#postUpdate",
        ENTITY + "DeleteAction#postDelete"
      })
  void listenAfter(Object action) {
    Flush flush = jdbc.flush();
    if (flush != null) {
      flush.pause();
    }
  }

  @Hook(when = WHEN, value = COLLECTION + "RecreateAction#execute")
  @Nullable After recreateRows(CollectionAction action) {
    return writingRows(action, ElementChanges.Operation.RECREATE);
  }

  @Hook(
      when = WHEN,
      value = {
        COLLECTION + "UpdateAction#execute",
        "org.hibernate.action.internal.QueuedOperationCollectionAction#execute"
      })
  @Nullable After updateRows(CollectionAction action) {
    return writingRows(action, ElementChanges.Operation.UPDATE);
  }

  @Hook(when = WHEN, value = COLLECTION + "RemoveAction#execute")
  @Nullable After removeRows(CollectionAction action) {
    return writingRows(action, ElementChanges.Operation.REMOVE);
  }

  @Hook(when = WHEN, value = STATELESS + "insert")
  @Nullable After insertAtOnce(Object session, @Nullable String name, Object entity) {
    return writingAtOnce(session, name, entity, FieldChanges.Operation.CREATE);
  }

  @Hook(when = WHEN, value = STATELESS + "update")
  @Nullable After updateAtOnce(Object session, @Nullable String name, Object entity) {
    return writingAtOnce(session, name, entity, FieldChanges.Operation.UPDATE);
  }

  @Hook(when = WHEN, value = STATELESS + "delete")
  @Nullable After deleteAtOnce(Object session, @Nullable String name, Object entity) {
    return writingAtOnce(session, name, entity, FieldChanges.Operation.DELETE);
  }

  /**
   * Audited calls wait for this transaction, since it may write their changes after they return.
   */
  @Hook(when = Jdbc.WHEN, value = LOGICAL + "begin")
  After begin(Object connection) {
    return (result, thrown) -> {
      Transaction transaction = thrown == null ? transactions.beginUnmanaged() : null;
      if (transaction != null) {
        end(connection, TransactionEnd.OVER);
        open.put(connection, transaction);
      }
    };
  }

  @Hook(when = Jdbc.WHEN, value = LOGICAL + "commit")
  After commit(Object connection) {
    return (result, thrown) ->
        end(connection, thrown == null ? TransactionEnd.COMMITTED : TransactionEnd.IN_DOUBT);
  }

  @Hook(when = Jdbc.WHEN, value = LOGICAL + "rollback")
  After rollBack(Object connection) {
    return (result, thrown) ->
        end(connection, thrown == null ? TransactionEnd.ROLLED_BACK : TransactionEnd.IN_DOUBT);
  }

  @Hook(
      when = Jdbc.WHEN,
      value = "org.hibernate.resource.jdbc.internal.LogicalConnectionManagedImpl#close")
  After close(Object connection) {
    return (result, thrown) -> end(connection, TransactionEnd.OVER);
  }

  /** The end that JDBC has seen overrides Hibernate's, unless Hibernate has rolled back. */
  private void end(Object connection, TransactionEnd believed) {
    Transaction transaction = open.remove(connection);
    if (transaction != null) {
      transactions.leave(transaction);
      TransactionEnd seen = jdbc.endInside(transaction);
      transaction.end(seen == null || believed == TransactionEnd.ROLLED_BACK ? believed : seen);
    }
  }

  private @Nullable After writing(
      EntityAction action, FieldChanges.Operation operation, String idProperty) {
    return records.knows(action.getPersister())
        ? flushing(() -> records.of(action, operation, idProperty))
        : null;
  }

  private @Nullable After writingRows(CollectionAction action, ElementChanges.Operation operation) {
    CollectionPersister role =
        (CollectionPersister) requireNonNull(internals.read(action, "persister"));
    if (!records.knows(role.getOwnerEntityPersister())) {
      return null;
    }
    // The other side of an association seldom writes, and needs no snapshot if it does.
    if (role.isInverse()) {
      return flushing(() -> records.of(action, role, operation));
    }
    CallEvent event = recorder.make(() -> records.of(action, role, operation));
    return flushing(() -> event);
  }

  private @Nullable After writingAtOnce(
      Object session, @Nullable String name, Object entity, FieldChanges.Operation operation) {
    EntityPersister persister;
    try {
      persister = ((SharedSessionContractImplementor) session).getEntityPersister(name, entity);
    } catch (RuntimeException e) {
      return null; // The session throws the same.
    }
    return records.knows(persister)
        ? flushing(
            () ->
                records.ofStateless(
                    session, persister, entity, operation, statelessWritesCollections))
        : null;
  }

  /** With no statement there is no change, as after a listener's veto. */
  private After flushing(Supplier<@Nullable CallEvent> maker) {
    Flush flush = jdbc.beginFlush();
    return (result, thrown) -> {
      jdbc.endFlush(flush);
      CallEvent event = flush.hasStatement() ? recorder.make(maker) : null;
      if (event != null) {
        jdbc.record(flush, event, thrown);
      }
    };
  }
}
