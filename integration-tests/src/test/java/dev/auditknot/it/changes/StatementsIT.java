package dev.auditknot.it.changes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Artifacts;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Sources;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the records of SQL statements against the rows that each database is left with. */
@Slow
class StatementsIT {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"POSTGRESQL, JDK_17", "MARIADB, JDK_25", "H2, JDK_17"})
  void eachWriteHasOneRecordWithItsTrueEnd(Database.Kind kind, Jdk jdk) throws IOException {
    List<String> coordinates = new ArrayList<>(EntitiesIT.DRIVERS);
    coordinates.addAll(
        List.of(
            "org.hibernate.orm:hibernate-core:" + EntitiesIT.HIBERNATE,
            "org.springframework:spring-orm:7.1.0",
            "org.jooq:jooq:3.19.40",
            "org.mybatis:mybatis:3.5.19",
            "org.apache.commons:commons-dbcp2:2.14.0"));
    Clinic clinic =
        new Clinic(jdk, directory, Artifacts.resolve(coordinates), "Statements", "TwoPhases");
    Result result;
    try (Database database = Database.start(kind, directory)) {
      result =
          Clinic.run(
              clinic
                  .jvm(directory)
                  .agent(
                      "entity.audit=values",
                      "sql.audit=writes",
                      "sql.exclude=JOB_*",
                      "error.message=true")
                  .arguments("com.acme.Statements", database.url));
    }
    assertThat(result.out()).contains("answer 1 false\n", "answer 1\n");
    assertThat(Trails.lines(directory.resolve("audit"))).noneMatch(line -> line.contains("hush"));
    List<JsonNode> records = Clinic.steps(directory).toList();
    assertThat(rowsAfterEachStep(records, result))
        .containsExactlyElementsOf(
            result.out().lines().filter(line -> line.startsWith("rows ")).toList());
    // The databases differ in these, and the rows have told which end is true.
    assertThat(records)
        .map(Clinic::describe)
        .filteredOn(line -> !line.matches("(caught|implicit|partly) .*"))
        .containsExactlyElementsOf(
            Files.readAllLines(Sources.PROGRAMS.resolve("changes/statements.txt")));
    assertThat(records).noneMatch(r -> r.path("transaction").asText().equals("unknown"));
  }

  private static List<String> rowsAfterEachStep(List<JsonNode> records, Result result) {
    List<String> lines = new ArrayList<>();
    long rows = 0;
    for (String line : result.out().lines().filter(one -> one.startsWith("rows ")).toList()) {
      String step = line.split(" ")[1];
      for (JsonNode record : Clinic.committed(records)) {
        if (record.get("correlation_id").asText().equals(step)) {
          rows +=
              Map.of("sql.insert", 1, "sql.delete", -1).getOrDefault(Trails.action(record), 0)
                  * record.at("/detail/rows").asLong();
        }
      }
      lines.add("rows " + step + " " + rows);
    }
    return lines;
  }
}
