package dev.auditknot.it.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the command, and reads what it wrote. */
final class Reports {
  private Reports() {}

  /** The arguments after {@code report}, separated by spaces. */
  static Result run(Path directory, String arguments) {
    return Jdk.current()
        .java(directory)
        .options("-Xmx128m")
        .arguments("-jar", Project.JAR.toString(), "report")
        .arguments(arguments.split(" "))
        .run();
  }

  static JsonNode json(Path directory, String arguments) throws IOException {
    run(directory, arguments + " --out report.json").assertQuiet();
    return read(directory.resolve("report.json"));
  }

  static JsonNode read(Path file) throws IOException {
    return Trails.parse(Files.readString(file));
  }

  /** Each row of a table as these of its fields, joined by spaces. */
  static List<String> rows(JsonNode report, String table, String fields) {
    JsonNode rows = report.at(table + "/rows");
    assertThat(rows.isArray()).as(table).isTrue();
    List<String> lines = new ArrayList<>();
    rows.forEach(row -> lines.add(fields(row, fields)));
    return lines;
  }

  static String fields(JsonNode object, String fields) {
    return Stream.of(fields.split(" "))
        .map(field -> object.at("/" + field))
        .map(
            value ->
                value.isContainerNode() ? value.toString().replace("\"", "") : value.asText("-"))
        .collect(Collectors.joining(" "));
  }
}
