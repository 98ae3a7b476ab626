package dev.auditknot.it.changes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Artifacts;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the records of entities against real databases. VersionsIT has the other versions. */
@Slow
class EntitiesIT {
  static final String HIBERNATE = "7.4.17.Final";
  static final List<String> DRIVERS =
      List.of(
          Clinic.POOL,
          "com.h2database:h2:2.5.252",
          "org.postgresql:postgresql:42.7.15",
          "org.mariadb.jdbc:mariadb-java-client:3.5.11");

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"POSTGRESQL, JDK_25", "MARIADB, JDK_17", "H2, JDK_17"})
  void replayingTheCommittedRecordsGivesTheTables(Database.Kind kind, Jdk jdk) throws IOException {
    Clinic clinic = clinic(jdk, "Workload");
    try (Database database = Database.start(kind, directory)) {
      clinic.checkWorkload(database.url, 200);
    }
    if (kind == Database.Kind.H2) {
      Path bare = Files.createDirectory(directory.resolve("bare"));
      clinic.workload(bare, "jdbc:h2:mem:clinic", 200).run().assertStatus(0);
      for (String file : List.of("statements.txt", "tables.txt")) {
        assertThat(directory.resolve("workload/" + file))
            .hasSameTextualContentAs(bare.resolve(file));
      }
    }
  }

  /** Envers does not notice a rollback to a savepoint, and keeps what that has undone. */
  @ParameterizedTest
  @EnumSource(Database.Kind.class)
  void theTrailHasEachCommittedChangeThatEnversHas(Database.Kind kind) throws IOException {
    List<JsonNode> records;
    try (Database database = Database.start(kind, directory)) {
      records = clinic(Jdk.JDK_17, "Workload").checkWorkload(database.url, 200, "-Denvers=true");
    }
    Set<String> committed = facts(Clinic.committed(records));
    Set<String> undone =
        facts(
            records.stream()
                .filter(r -> r.at("/actor/id").asText().matches(".*[36]"))
                .filter(r -> r.has("error"))
                .toList());
    List<String> envers =
        Files.readAllLines(directory.resolve("workload/envers.txt")).stream()
            // A deleted row's columns are null there, and a dog's table has no kind of revision.
            .filter(line -> !line.endsWith("|tricks|null|1"))
            .map(
                line ->
                    line.contains("|*")
                        ? line
                        : line.replaceFirst("\\|[^|]*\\|[^|]*\\|2$", "|deleted")
                            .replaceFirst("\\|[01]$", ""))
            .toList();
    assertThat(envers)
        .filteredOn(committed::contains)
        .hasSizeGreaterThan(envers.size() * 3 / 4)
        .hasSizeGreaterThan(300);
    assertThat(envers)
        .filteredOn(fact -> !committed.contains(fact) && !undone.contains(fact))
        // Elements that went with their owner, or all at once without being loaded.
        .allMatch(fact -> fact.matches(".*\\*.*\\|2") && isEmptied(fact, committed, undone));
    assertThat(records)
        .map(r -> r.at("/resource/type").asText())
        .containsOnly("Owner", "Pet", "Dog", "Visit");
  }

  @Test
  void namesHasNoValuesAndOptionsLeaveOutEntitiesAndFields() throws IOException {
    Result result =
        clinic(Jdk.JDK_17, "Sessions")
            .jvm(directory)
            .agent(
                "entity.audit=names",
                "entity.include=com.acme",
                "entity.exclude=com.acme.Clinic.Visit",
                "entity[Owner].exclude=address",
                "entity[Shift].exclude=vett")
            .arguments("com.acme.Sessions", "jdbc:h2:mem:clinic")
            .run()
            .assertStatus(0);
    assertThat(result.err().lines().filter(line -> line.startsWith("auditknot:")))
        .singleElement()
        .asString()
        .contains("Shift", "vett", "no such field");
    List<String> lines = Clinic.steps(directory).map(Clinic::describe).toList();
    assertThat(lines)
        .contains(
            "create entity.create Owner 1 committed owners iban:> name:> password:> photo:> ssn:>",
            "undone book failure rolled_back")
        .noneMatch(line -> line.matches(".*(Visit|address|sql\\.|:[^>]|>[^ ]).*"));
  }

  @Test
  void aMillionChangesInOneTransactionFitASmallHeap() throws IOException {
    try (Database database = Database.start(Database.Kind.POSTGRESQL, directory)) {
      Clinic.run(
          clinic(Jdk.JDK_17, "Million")
              .jvm(directory)
              .options("-Xmx96m", "-Dquiet=true", "-Dhibernate.jdbc.batch_size=500")
              .agent("entity.audit=values", "rotate.size=16MB")
              .arguments(
                  "com.acme.Million", database.url + "&reWriteBatchedInserts=true", "1000000"));
    }
    Path trail = directory.resolve("audit");
    Map<Boolean, Long> byCommitted =
        Trails.lines(trail)
            .filter(line -> line.contains("\"entity.create\""))
            .collect(
                Collectors.partitioningBy(
                    line -> line.contains("\"committed\""), Collectors.counting()));
    long early = byCommitted.get(false);
    assertThat(early + byCommitted.get(true)).isEqualTo(1_000_000);
    // No event takes less than this, so those that waited fitted into transaction.max-bytes.
    assertThat(byCommitted.get(true) * 500).isLessThan(4 << 20);
    assertThat(
            Trails.lines(trail)
                .filter(line -> line.contains("\"transaction.end\""))
                .map(Trails::parse))
        .map(r -> Site.fields(r, "transaction detail.first_call detail.last_call"))
        .containsExactly("committed 1 " + early);
  }

  /** In the form of the lines from Envers's tables. */
  private static Set<String> facts(List<JsonNode> records) {
    Set<String> facts = new HashSet<>();
    for (JsonNode record : records) {
      String row = Replay.rowOf(record);
      if (Trails.action(record).equals("entity.delete")) {
        facts.add(row + "|deleted");
      }
      for (JsonNode change : record.path("changes")) {
        String field = change.get("field").asText();
        JsonNode now = change.path("new");
        facts.add(row + "|" + field + "|" + (now.isArray() ? now : now.asText()));
        change
            .path("added")
            .forEach(one -> facts.add(row + "|*" + field + "|" + one.asText() + "|0"));
        change
            .path("removed")
            .forEach(one -> facts.add(row + "|*" + field + "|" + one.asText() + "|2"));
      }
    }
    return facts;
  }

  private static boolean isEmptied(String fact, Set<String> committed, Set<String> undone) {
    String row = fact.substring(0, fact.indexOf("|*"));
    return Stream.of(row + "|deleted", row + "|" + fact.split("\\|")[2].substring(1) + "|[]")
        .anyMatch(one -> committed.contains(one) || undone.contains(one));
  }

  private Clinic clinic(Jdk jdk, String program) throws IOException {
    List<String> coordinates = new ArrayList<>(DRIVERS);
    coordinates.add("org.hibernate.orm:hibernate-envers:" + HIBERNATE);
    return new Clinic(jdk, directory, Artifacts.resolve(coordinates), program);
  }
}
