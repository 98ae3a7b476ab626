package dev.auditknot.agent.frameworks.hibernate;

import dev.auditknot.Redaction;
import dev.auditknot.agent.event.Change;
import dev.auditknot.agent.integration.WeakIdentityMap;
import dev.auditknot.agent.value.Cut;
import dev.auditknot.agent.value.Snapshots;
import dev.auditknot.agent.value.Values;
import java.util.Map;
import java.util.TreeMap;
import org.hibernate.bytecode.enhance.spi.LazyPropertyInitializer;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.proxy.HibernateProxy;
import org.hibernate.type.CompositeType;
import org.hibernate.type.EntityType;
import org.hibernate.type.Type;
import org.jspecify.annotations.Nullable;

/** Reads the values of one session's entities, and loads nothing to do so. */
final class ValueReader {
  /** A value that cannot be told, such as an object that is stored as JSON. */
  static final Object OPAQUE = new Object();

  final SharedSessionContractImplementor session;
  final Values values;
  private final boolean namesOnly;
  private final Internals internals;
  private final WeakIdentityMap<EntityModel> models;

  ValueReader(
      SharedSessionContractImplementor session,
      Values values,
      boolean namesOnly,
      Internals internals,
      WeakIdentityMap<EntityModel> models) {
    this.session = session;
    this.values = values;
    this.namesOnly = namesOnly;
    this.internals = internals;
    this.models = models;
  }

  static boolean isUnknown(@Nullable Object value) {
    return value == Snapshots.ABSENT || value == LazyPropertyInitializer.UNFETCHED_PROPERTY;
  }

  /** The change of a field whose values are not to be shown; null if they are. */
  @Nullable Change withoutValues(MappedField mapped) {
    if (namesOnly) {
      return Change.named(mapped.path());
    }
    return mapped.redaction() == Redaction.REDACT ? Change.redacted(mapped.path()) : null;
  }

  /** An id as one value. The parts of a composite one are in the order of their names. */
  @Nullable Object id(EntityPersister persister, @Nullable Object id) {
    Object plain = plain(persister.getIdentifierType(), id, null);
    if (plain == OPAQUE) {
      return Snapshots.UNREADABLE;
    }
    return plain instanceof byte[] ? Values.wholeText(plain) : plain;
  }

  @Nullable Object idOfEntity(EntityPersister persister, Object entity) {
    return id(
        persister,
        entity instanceof HibernateProxy proxy
            ? internals.read(proxy.getHibernateLazyInitializer(), "internalIdentifier")
            : internals.idOf(persister, entity, session));
  }

  /**
   * A value that details can hold, or {@link #OPAQUE}. An association is its id, and an embeddable
   * a text like {@code city=Oslo,zip=0150}.
   *
   * @param mapped has the parts that may be shown; null shows all
   */
  @Nullable Object plain(Type type, @Nullable Object value, @Nullable MappedField mapped) {
    if (value == null) {
      return null;
    } else if (type instanceof EntityType association) {
      EntityPersister target = association.getAssociatedEntityPersister(session.getFactory());
      EntityModel model = models.get(target);
      Object id = idOfEntity(target, value);
      Redaction redaction = model == null ? null : model.idRedaction();
      return redaction == null ? id : Cut.unwrap(values.id(id, redaction));
    } else if (type instanceof CompositeType composite && !type.isAnyType()) {
      return text(composite, value, mapped);
    }
    return Values.isReadable(value) ? value : OPAQUE;
  }

  /** One part of a text: hidden as it is mapped, and with the separators escaped. */
  String part(Type type, @Nullable Object value, @Nullable MappedField mapped) {
    Object plain = plain(type, value, mapped);
    if (plain != null && plain != OPAQUE && mapped != null) {
      Redaction redaction = redactionOf(mapped, plain);
      plain = redaction == null ? plain : Cut.unwrap(values.detail(plain, redaction));
    }
    if (plain == null || plain == OPAQUE) {
      return plain == null ? "\\0" : Snapshots.UNREADABLE;
    }
    return Values.wholeText(plain).replace("\\", "\\\\").replace(",", "\\,").replace("=", "\\=");
  }

  /** The field's own redaction, or else the default for a {@code char[]} or a large value. */
  static @Nullable Redaction redactionOf(MappedField mapped, @Nullable Object plain) {
    if (mapped.redaction() != null) {
      return mapped.redaction();
    }
    if (plain instanceof char[]) {
      return Redaction.REDACT;
    }
    return mapped.large() || plain instanceof byte[] ? Redaction.LENGTH : null;
  }

  private String text(CompositeType type, Object value, @Nullable MappedField mapped) {
    String[] names = type.getPropertyNames();
    @Nullable Object[] parts = type.getPropertyValues(value, session);
    Map<String, String> sorted = new TreeMap<>();
    for (int i = 0; i < names.length; i++) {
      MappedField part = mapped == null ? null : mapped.parts().get(names[i]);
      if (mapped == null || part != null) {
        boolean secret = mapped == null && values.secretNames().end(names[i]);
        sorted.put(
            names[i],
            names[i]
                + "="
                + (secret ? Snapshots.REDACTED : part(type.getSubtypes()[i], parts[i], part)));
      }
    }
    return String.join(",", sorted.values());
  }
}
