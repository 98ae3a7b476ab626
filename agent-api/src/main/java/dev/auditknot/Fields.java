package dev.auditknot;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a builder has been told, keyed as {@link Agent} describes. A null value is left out. */
final class Fields {
  private final Map<String, @Nullable Object> map = new LinkedHashMap<>();

  Map<String, ?> map() {
    return map;
  }

  Fields put(String key, @Nullable Object value) {
    if (value == null) {
      map.remove(key);
    } else {
      map.put(key, value);
    }
    return this;
  }

  Fields constant(String key, @Nullable Enum<?> constant) {
    return put(key, constant == null ? null : constant.name());
  }

  /** A detail's null is a value like any other. */
  Fields detail(@Nullable String name, @Nullable Object value, @Nullable Redaction redaction) {
    map.put("detail." + name, value);
    return constant("redact." + name, redaction);
  }

  /** A field that changes again keeps its first old value. */
  Fields change(
      @Nullable String field,
      @Nullable Object old,
      @Nullable Object now,
      @Nullable Redaction redaction) {
    if (!map.containsKey("change.old." + field)) {
      map.put("change.old." + field, old);
    }
    map.put("change.new." + field, now);
    return redaction == null ? this : constant("change.redact." + field, redaction);
  }
}
