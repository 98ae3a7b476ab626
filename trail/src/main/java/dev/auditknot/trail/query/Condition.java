package dev.auditknot.trail.query;

import dev.auditknot.trail.read.FieldPath;
import dev.auditknot.trail.read.JsonValue;
import dev.auditknot.trail.read.RecordScanner;
import java.util.stream.Stream;

/** A test of a record where it lies. Several threads run it at once. */
interface Condition {
  boolean holds(RecordScanner record);

  /** The field is this string, number, boolean or null, or is a list that holds it. */
  static Condition equal(String field, String value) {
    FieldPath path = new FieldPath(field);
    TypedValue wanted = TypedValue.of(value);
    return record -> {
      int at = path.find(record);
      return at >= 0 && wanted.isAt(record.bytes(), at);
    };
  }

  /** The field is a string that fits the pattern, in which {@code *} stands for any text. */
  static Condition like(String field, String pattern) {
    if (!pattern.contains("*")) {
      return equal(field, pattern);
    }
    FieldPath path = new FieldPath(field);
    String[] parts = pattern.split("\\*", -1);
    return record -> {
      int at = path.find(record);
      return at >= 0 && fits(JsonValue.text(record.bytes(), at), parts);
    };
  }

  static Condition any(Stream<Condition> alternatives) {
    Condition[] all = alternatives.toArray(Condition[]::new);
    if (all.length == 0) {
      throw new IllegalArgumentException("give at least one value");
    }
    return record -> {
      for (Condition condition : all) {
        if (condition.holds(record)) {
          return true;
        }
      }
      return false;
    };
  }

  default Condition and(Condition other) {
    return record -> holds(record) && other.holds(record);
  }

  /** Never steps back, so no pattern is slow. */
  private static boolean fits(String text, String[] parts) {
    int at = text.startsWith(parts[0]) ? parts[0].length() : -1;
    for (int i = 1; at >= 0 && i < parts.length - 1; i++) {
      int found = text.indexOf(parts[i], at);
      at = found < 0 ? -1 : found + parts[i].length();
    }
    String last = parts[parts.length - 1];
    return at >= 0 && text.length() - last.length() >= at && text.endsWith(last);
  }
}
