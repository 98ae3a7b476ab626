package dev.auditknot.trail.query;

import dev.auditknot.trail.read.JsonValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One element of a record's {@code changes}. Each value is its JSON as it is stored, so that no
 * digit is lost, and is null where the record leaves it out. A value that was null is the text
 * {@code null}.
 *
 * @param added the list of elements that a collection gained
 * @param removed the list of those that it lost
 */
public record FieldChange(
    String field,
    @Nullable String oldValue,
    @Nullable String newValue,
    @Nullable String added,
    @Nullable String removed,
    boolean redacted) {

  /** Passes over an element that is no object with a {@code field}. */
  static List<FieldChange> listAt(byte[] line, int list) {
    List<FieldChange> changes = new ArrayList<>();
    for (int element : JsonValue.positions(line, list)) {
      Map<String, Integer> members = JsonValue.members(line, element);
      Integer field = members.get("field");
      if (field != null) {
        changes.add(
            new FieldChange(
                JsonValue.text(line, field),
                json(line, members.get("old")),
                json(line, members.get("new")),
                json(line, members.get("added")),
                json(line, members.get("removed")),
                "true".equals(json(line, members.get("redacted")))));
      }
    }
    return changes;
  }

  /** The values that are there, under the record's names for them. */
  public Map<String, String> sides() {
    Map<String, String> sides = new LinkedHashMap<>();
    // A function that gives null adds nothing.
    sides.computeIfAbsent("old", name -> oldValue);
    sides.computeIfAbsent("new", name -> newValue);
    sides.computeIfAbsent("added", name -> added);
    sides.computeIfAbsent("removed", name -> removed);
    sides.computeIfAbsent("redacted", name -> redacted ? "true" : null);
    return sides;
  }

  private static @Nullable String json(byte[] line, @Nullable Integer at) {
    return at == null ? null : JsonValue.json(line, at);
  }
}
