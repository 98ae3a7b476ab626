package dev.auditknot.it.changes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Trails;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Builds the tables' contents from records, and checks each old value on the way. */
final class Replay {
  private static final Set<String> COLLECTIONS = Set.of("tags", "labels", "friends");

  /** By entity and id, then by field. */
  private final Map<String, Map<String, String>> fields = new TreeMap<>();

  private final Set<String> elements = new TreeSet<>();

  Replay(List<JsonNode> committed) {
    committed.forEach(this::apply);
  }

  /** A dog is a row of the pets too, and an association names it so. */
  static String rowOf(JsonNode record) {
    return record.at("/resource/type").asText().replace("Dog", "Pet")
        + "|"
        + record.at("/resource/id").asText();
  }

  /** Lines of entity, id, field and value. */
  List<String> lines() {
    List<String> lines = new ArrayList<>(elements);
    fields.forEach(
        (row, values) ->
            values.forEach((field, value) -> lines.add(row + "|" + field + "|" + value)));
    lines.removeIf(line -> line.contains("|photo|"));
    return lines;
  }

  private void apply(JsonNode record) {
    String row = rowOf(record);
    String action = Trails.action(record);
    assertThat(fields.containsKey(row)).as("%s", record).isEqualTo(!action.equals("entity.create"));
    Map<String, String> values = fields.computeIfAbsent(row, unused -> new TreeMap<>());
    for (JsonNode change : record.path("changes")) {
      String field = change.get("field").asText();
      if (COLLECTIONS.contains(field)) {
        applyElements(row + "|*" + field + "|", change);
      } else if (!change.has("redacted")) {
        assertThat(change.has("old") ? change.get("old").asText() : null)
            .as("%s in %s", field, record)
            .isEqualTo(values.get(field));
        values.put(field, change.path("new").asText());
      }
    }
    if (action.equals("entity.delete")) {
      fields.remove(row);
      elements.removeIf(line -> line.startsWith(row + "|"));
    }
  }

  private void applyElements(String beginning, JsonNode change) {
    if (change.has("new")) {
      assertThat(change.get("new")).isEmpty();
      elements.removeIf(line -> line.startsWith(beginning));
    }
    change
        .path("removed")
        .forEach(
            one -> assertThat(elements.remove(beginning + one.asText())).as("%s", change).isTrue());
    change
        .path("added")
        .forEach(
            one -> assertThat(elements.add(beginning + one.asText())).as("%s", change).isTrue());
  }
}
