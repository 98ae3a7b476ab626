package dev.auditknot.it.weave;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Trails;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The trail in a test's directory, in forms that are short to compare. */
record Recorded(List<JsonNode> records) {
  static Recorded in(Path directory) {
    return new Recorded(Trails.records(directory.resolve("audit")));
  }

  /** For each of the application's records, its action and those of these fields that it has. */
  List<String> calls(String... pointers) {
    return records.stream()
        .filter(record -> !Trails.action(record).startsWith("auditknot."))
        .map(record -> Trails.action(record) + fields(record, pointers))
        .toList();
  }

  List<JsonNode> weaves(String outcome) {
    return records.stream()
        .filter(record -> Trails.action(record).equals("auditknot.weave"))
        .filter(record -> record.get("outcome").asText().equals(outcome))
        .map(record -> record.get("detail"))
        .toList();
  }

  /** Each as {@code Class#method(parameters)}. */
  List<String> wovenMethods() {
    return weaves("success").stream()
        .flatMap(
            weave ->
                texts(weave.get("methods")).stream()
                    .map(method -> weave.get("class").asText() + "#" + method))
        .toList();
  }

  List<String> unmatchedRules() {
    return texts(records.get(records.size() - 1).at("/detail/unmatched_rules"));
  }

  static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  /** The methods in the output of {@code scan --json}, as {@link #wovenMethods} has them. */
  static List<String> scannedMethods(Result scan) {
    return Trails.parse(scan.out())
        .get("methods")
        .valueStream()
        .map(method -> method.get("class").asText() + "#" + method.get("method").asText())
        .toList();
  }

  private static String fields(JsonNode record, String... pointers) {
    return Stream.of(pointers)
        .map(record::at)
        .filter(value -> !value.isMissingNode())
        .map(value -> " " + value.toString().replace("\"", ""))
        .collect(Collectors.joining());
  }
}
