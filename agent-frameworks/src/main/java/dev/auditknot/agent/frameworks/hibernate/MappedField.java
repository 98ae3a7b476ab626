package dev.auditknot.agent.frameworks.hibernate;

import dev.auditknot.Redaction;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one field, or one part of an embeddable or of a collection's element, is recorded. It holds
 * nothing of Hibernate's, so that a closed factory can be collected.
 *
 * @param path its name in records
 * @param redaction null for none
 * @param large whether it is a large object, of which only the length is told by default
 * @param parts by name; those that are left out are not here
 */
record MappedField(
    String path,
    @Nullable Redaction redaction,
    boolean large,
    boolean insertable,
    boolean updatable,
    Map<String, MappedField> parts) {
  /** The key in {@link #parts} of a map's keys. */
  static final String KEY = "{key}";
}
