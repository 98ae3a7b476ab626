package dev.auditknot.agent.frameworks.hibernate;

import dev.auditknot.Redaction;
import dev.auditknot.agent.config.Entry;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.event.Template;
import dev.auditknot.agent.value.SecretNames;
import dev.auditknot.agent.warn.Warnings;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.time.temporal.Temporal;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.hibernate.mapping.Column;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.IndexedCollection;
import org.hibernate.mapping.OneToOne;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Property;
import org.hibernate.mapping.SimpleValue;
import org.hibernate.mapping.Value;
import org.hibernate.type.CustomType;
import org.jspecify.annotations.Nullable;

/**
 * Makes each entity's {@link EntityModel} from its mapping and the options, as a factory is built.
 */
final class EntityModels {
  private static final String NOT_AUDITED = "dev.auditknot.NotAudited";

  /** Hibernate 5 shows the fields of an id class once more, under this name. */
  private static final String ID_CLASS = "_identifierMapper";

  private final Options options;
  private final SecretNames secretNames;
  private final Internals internals;
  private final Warnings warnings;

  EntityModels(Options options, SecretNames secretNames, Internals internals, Warnings warnings) {
    this.options = options;
    this.secretNames = secretNames;
    this.internals = internals;
    this.warnings = warnings;
  }

  EntityModel of(PersistentClass entity) {
    Class<?> type = entity.getClassName() == null ? Map.class : entity.getMappedClass();
    String name = Objects.requireNonNullElse(entity.getJpaEntityName(), entity.getEntityName());
    Rules rules = new Rules(type, name);
    Map<String, MappedField> fields = new HashMap<>();
    for (Object one : internals.list(entity, "propertyClosure", "propertyClosureIterator")) {
      Property property = (Property) one;
      // The other side of a one-to-one, or its id, has no column here.
      if (property != entity.getVersion()
          && !property.isSynthetic()
          && !property.getName().equals(ID_CLASS)
          && !(property.getValue() instanceof OneToOne)) {
        rules.add(fields, type, property, "", null);
      }
    }
    Property id = entity.getIdentifierProperty();
    String idName = id == null ? "id" : id.getName();
    Redaction ofId = rules.redactions.get(idName);
    rules.unused.remove(idName);
    boolean audited = isAudited(type, idName);
    if (audited) {
      rules.warnOfUnused(entity);
    }
    return new EntityModel(
        audited,
        new Template("entity.create", name),
        new Template("entity.update", name),
        new Template("entity.delete", name),
        ofId == null && secretNames.end(idName) ? Redaction.REDACT : ofId,
        fields);
  }

  /** Envers's own entities are copies of the application's, with all that is to be left out. */
  private boolean isAudited(Class<?> type, String idName) {
    if (type.getName().startsWith("org.hibernate.envers.")
        || (type == Map.class && idName.equals("originalId"))) {
      return false;
    }
    for (Class<?> one = type; one != null; one = one.getSuperclass()) {
      if (isMarked(one)) {
        return false;
      }
    }
    List<String> included = options.get(EntityOptions.INCLUDE);
    return (included.isEmpty() || isIn(included, type))
        && !isIn(options.get(EntityOptions.EXCLUDE), type);
  }

  private static boolean isIn(List<String> packagesOrClasses, Class<?> type) {
    String name = type.getName().replace('$', '.') + ".";
    return packagesOrClasses.stream()
        .anyMatch(one -> name.startsWith(one.replace('$', '.').replaceFirst("\\.\\*+$", "") + "."));
  }

  /** By name, since the application has its own copy of the annotation. */
  private static boolean isMarked(AnnotatedElement element) {
    for (Annotation annotation : element.getDeclaredAnnotations()) {
      if (annotation.annotationType().getName().equals(NOT_AUDITED)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isMarked(Class<?> owner, String property) {
    for (Class<?> one = owner; one != null && one != Object.class; one = one.getSuperclass()) {
      for (Field field : one.getDeclaredFields()) {
        if (field.getName().equals(property) && isMarked(field)) {
          return true;
        }
      }
      for (Method method : one.getDeclaredMethods()) {
        if ((method.getName().equalsIgnoreCase("get" + property)
                || method.getName().equalsIgnoreCase("is" + property))
            && isMarked(method)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Hibernate's state has the plain text of a column that is encrypted on its way. */
  private boolean mayBeEncrypted(Value value) {
    if (!(value instanceof SimpleValue simple)
        || value.getType().isAssociationType()
        || value.getType().isComponentType()) {
      return false;
    }
    boolean converted =
        value.getType() instanceof CustomType<?>
            || internals.read(
                    simple, "jpaAttributeConverterDescriptor", "attributeConverterDescriptor")
                != null;
    for (Object one : internals.list(value, "selectables", "columnIterator")) {
      converted |= one instanceof Column column && column.getCustomWrite() != null;
    }
    return converted && !isHarmless(value.getType().getReturnedClass());
  }

  /** The ways in which an option may name a class. */
  private static List<String> namesOf(Class<?> type) {
    return List.of(type.getSimpleName(), type.getName(), type.getName().replace('$', '.'));
  }

  private static boolean isHarmless(Class<?> type) {
    return type.isEnum()
        || type == Boolean.class
        || type == boolean.class
        || Temporal.class.isAssignableFrom(type)
        || Date.class.isAssignableFrom(type);
  }

  /** What the options say of one entity's fields. */
  private final class Rules {
    final Set<String> excluded = new HashSet<>();
    final Map<String, Redaction> redactions = new HashMap<>();

    /** The fields that options name for this very class, and that it has not shown yet. */
    final Set<String> unused = new TreeSet<>();

    Rules(Class<?> type, String jpaName) {
      Set<String> own = new HashSet<>(namesOf(type));
      own.add(jpaName);
      Set<String> names = new HashSet<>(own);
      for (Class<?> one = type; one != null; one = one.getSuperclass()) {
        names.addAll(namesOf(one));
      }
      for (Entry<List<String>> entry : options.entries(EntityOptions.FIELDS)) {
        excluded.addAll(names.contains(entry.index()) ? entry.value() : List.of());
        unused.addAll(own.contains(entry.index()) ? entry.value() : List.of());
      }
      for (Entry<Redaction> entry : options.entries(EntityOptions.REDACT)) {
        if (names.contains(entry.index())) {
          redactions.put(entry.name(), entry.value());
        }
        if (own.contains(entry.index())) {
          unused.add(entry.name());
        }
      }
    }

    /** A misspelt name would leave in the trail what was meant to stay out. */
    void warnOfUnused(PersistentClass entity) {
      if (!unused.isEmpty() && !entity.hasSubclasses()) {
        warnings.once(
            "the options for the entity "
                + entity.getEntityName()
                + " name "
                + String.join(", ", unused)
                + ", but it has no such field; check the spelling");
      }
    }

    void add(
        Map<String, MappedField> into,
        Class<?> owner,
        Property property,
        String prefix,
        @Nullable Redaction around) {
      String path = prefix + property.getName();
      unused.remove(path);
      MappedField mapped =
          map(path, property.getValue(), property, redactions.getOrDefault(path, around));
      if (!excluded.contains(path) && !isMarked(owner, property.getName())) {
        into.put(property.getName(), mapped);
      }
    }

    private MappedField map(
        String path, Value given, Property property, @Nullable Redaction stated) {
      Value value =
          given instanceof org.hibernate.mapping.Collection many ? many.getElement() : given;
      Map<String, MappedField> parts = new HashMap<>();
      if (value instanceof Component component) {
        Class<?> type = component.isDynamic() ? Map.class : component.getComponentClass();
        for (Object part : internals.list(component, "properties", "propertyIterator")) {
          add(parts, type, (Property) part, path + ".", stated);
        }
      }
      if (given instanceof IndexedCollection indexed && !indexed.isList()) {
        parts.put(MappedField.KEY, map(path, indexed.getIndex(), property, stated));
      }
      boolean secret = stated == null && (secretNames.occurIn(path) || mayBeEncrypted(value));
      boolean large = property.isLob() || (value instanceof SimpleValue simple && simple.isLob());
      boolean owned = given != value || value instanceof Component;
      return new MappedField(
          path,
          secret ? Redaction.REDACT : stated,
          large,
          owned || property.isInsertable(),
          owned || Boolean.TRUE.equals(internals.read(property, "updatable", "updateable")),
          parts);
    }
  }
}
