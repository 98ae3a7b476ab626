package dev.auditknot.it.forward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the ECS form of every kind of record against Elastic's own definition of each field. */
class EcsSchemaIT {
  private static final Path SCHEMA = Project.ROOT.resolve("target/tools/ecs.json");
  private static final Path RECORDS =
      Project.ROOT.resolve("integration-tests/src/test/resources/release/fixtures/0.1.0");

  private JsonNode schema;

  @Test
  void everyFieldIsDefinedAndHasItsTypeAndAnAllowedValue(@TempDir Path dir) throws IOException {
    Project.require(Files.exists(SCHEMA), "the ECS schema, which .ci/install unpacks");
    schema = Trails.parse(Files.readString(SCHEMA));
    Running.shell(dir, "cp -r '" + RECORDS + "'/* .").assertStatus(0);

    List<JsonNode> documents =
        Jdk.current()
            .auditknot(
                dir,
                "query",
                "audit",
                "--system",
                "--decrypt",
                "test-keys/age.key",
                "--format",
                "ecs")
            .assertStatus(0)
            .out()
            .lines()
            .map(Trails::parse)
            .toList();

    assertThat(documents)
        .flatExtracting(document -> texts(document.at("/event/category")))
        .contains("api", "authentication", "web");
    for (JsonNode document : documents) {
      checkMembers("", document);
      checkTypesFitCategories(document.get("event"));
    }
  }

  private void checkMembers(String prefix, JsonNode object) {
    for (Map.Entry<String, JsonNode> member : object.properties()) {
      String name = prefix + member.getKey();
      if (name.equals("auditknot")) {
        assertThat(schema.fieldNames()).toIterable().noneMatch(field -> field.startsWith(name));
      } else if (member.getValue().isObject()) {
        checkMembers(name + ".", member.getValue());
      } else {
        checkField(name, member.getValue());
      }
    }
  }

  private void checkField(String name, JsonNode value) {
    JsonNode field = schema.get(name);
    assertThat(field).as(name).isNotNull();
    assertThat(value.isArray()).as(name).isEqualTo(texts(field.get("normalize")).contains("array"));
    Iterable<JsonNode> values = value.isArray() ? value : List.of(value);
    String type = field.get("type").asText();
    for (JsonNode one : values) {
      assertThat(type.equals("long") ? one.isIntegralNumber() : one.isTextual()).as(name).isTrue();
      switch (type) {
        case "date" -> assertThat(Instant.parse(one.asText())).isAfter(Instant.EPOCH);
        case "ip" ->
            assertThat(one.asText()).matches("(\\d{1,3}\\.){3}\\d{1,3}|[\\da-f]*:[\\da-f:]+");
        default -> assertThat(type).as(name).isIn("long", "keyword", "match_only_text");
      }
      if (field.has("allowed_values")) {
        assertThat(one.asText())
            .as(name)
            .isIn(field.get("allowed_values").findValuesAsText("name"));
      }
    }
  }

  /** Each category has a type that it expects, and each type a category that expects it. */
  private void checkTypesFitCategories(JsonNode event) {
    List<String> types = texts(event.get("type"));
    List<String> expected = new ArrayList<>();
    for (JsonNode category : schema.get("event.category").get("allowed_values")) {
      if (texts(event.get("category")).contains(category.get("name").asText())) {
        List<String> fitting = texts(category.get("expected_event_types"));
        assertThat(types).containsAnyElementsOf(fitting);
        expected.addAll(fitting);
      }
    }
    assertThat(types).isSubsetOf(expected);
  }

  private static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }
}
