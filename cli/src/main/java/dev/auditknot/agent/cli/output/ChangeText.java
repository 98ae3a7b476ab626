package dev.auditknot.agent.cli.output;

import dev.auditknot.trail.query.FieldChange;
import java.util.ArrayList;
import java.util.List;

/** A change in words. Values stay JSON, so that a text cannot pass for null or for an arrow. */
final class ChangeText {
  private ChangeText() {}

  static String of(FieldChange change) {
    String old = change.oldValue();
    String now = change.newValue();
    if (change.redacted()) {
      return "(redacted)";
    } else if (now != null) {
      return old == null ? now : old + " -> " + now;
    } else if (old != null) {
      return "was " + old;
    }
    List<String> parts = new ArrayList<>();
    change
        .sides()
        .forEach(
            (side, json) -> {
              if (!json.equals("[]")) {
                parts.add(side + " " + json);
              }
            });
    return parts.isEmpty() ? "(value not recorded)" : String.join(", ", parts);
  }
}
