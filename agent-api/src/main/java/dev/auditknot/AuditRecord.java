package dev.auditknot;

import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A record as {@link AuditRecorder} saw it: redacted and cut as in the trail, without the fields
 * that the writer adds, such as {@code seq} and {@code ts}.
 */
public final class AuditRecord {
  private final Map<String, ?> fields;

  AuditRecord(Map<String, ?> fields) {
    this.fields = fields;
  }

  /** Such as {@code account.transfer}. */
  public String action() {
    return String.valueOf(fields.get("action"));
  }

  /** {@code success}, {@code failure}, {@code denied} or {@code pending}. */
  public String outcome() {
    return String.valueOf(fields.get("outcome"));
  }

  /**
   * The field with this dotted name, such as {@code actor.id} or {@code detail.amount}: a string, a
   * boolean, a {@code Long}, a {@code BigDecimal} for any other number, null, or a list of these.
   * {@code changes} lists the changed fields, and {@code changes.FIELD.old}, {@code .new} and
   * {@code .redacted} tell of each.
   *
   * @throws AssertionError if the record has no such field, so that a misspelt name cannot pass
   */
  public @Nullable Object get(String field) {
    if (!fields.containsKey(field)) {
      throw new AssertionError("no field " + field + " in " + this);
    }
    return fields.get(field);
  }

  /** All fields by their dotted names, in the record's order. */
  public Map<String, @Nullable Object> fields() {
    return Collections.unmodifiableMap(fields);
  }

  @Override
  public String toString() {
    return fields.toString();
  }
}
