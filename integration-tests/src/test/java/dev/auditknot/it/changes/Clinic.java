package dev.auditknot.it.changes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.Audited;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Sources;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Runs the programs in {@code programs/changes} on one set of jars, and checks their trails. */
public final class Clinic {
  /** What the programs need besides Hibernate and H2. */
  public static final String POOL = "com.zaxxer:HikariCP:7.1.0";

  private static final String SEED = System.getProperty("seed", "14");

  private final Jdk jdk;
  private final Path directory;
  private final Path classes;
  private final List<Path> jars;

  public Clinic(Jdk jdk, Path directory, List<Path> jars, String... programs) throws IOException {
    this.jdk = jdk;
    this.directory = directory;
    this.jars = jars;
    String names = jars.toString();
    classes =
        Sources.compile(
            directory.resolve("classes"),
            jars,
            source ->
                source
                    .replace("jakarta.", names.contains("hibernate-core-5") ? "javax." : "jakarta.")
                    .replaceAll(
                        "@org.hibernate.envers.Audited", names.contains("envers") ? "$0" : ""),
            Stream.concat(Stream.of("Clinic"), Stream.of(programs))
                .map(name -> Sources.PROGRAMS.resolve("changes/" + name + ".java"))
                .toList());
  }

  /** Each way to write has its record, and the application's SQL is as without the agent. */
  public void checkSessions() throws IOException {
    String url = "jdbc:h2:mem:clinic";
    Path bare = Files.createDirectory(directory.resolve("bare"));
    Result without = jvm(bare).arguments("com.acme.Sessions", url).run().assertStatus(0);
    Jvm jvm = jvm(directory).options("-Xlog:class+load:file=loaded.txt");
    jvm.agent(
        "entity.audit=values",
        "sql.audit=writes",
        "text.max-length=20",
        "entity[Shift].redact.vet=length");
    Result with = run(jvm.arguments("com.acme.Sessions", url));
    assertThat(with.out()).isEqualTo(without.out()).contains("loaded false");
    assertThat(directory.resolve("statements.txt"))
        .hasSameTextualContentAs(bare.resolve("statements.txt"));
    assertThat(Trails.lines(directory.resolve("audit")))
        .noneMatch(line -> line.contains("hush") || line.contains("HUSH"));
    assertThat(
            steps(directory)
                .map(Clinic::describe)
                .map(
                    line ->
                        line.replaceAll("(Visit at=1,room=1 committed visits) code:c1>$", "$1")))
        .containsExactlyElementsOf(
            Files.readAllLines(Sources.PROGRAMS.resolve("changes/sessions.txt")));
  }

  /** Replays the committed records of random transactions, and gives all of the entities'. */
  public List<JsonNode> checkWorkload(String url, int transactions, String... jvmOptions)
      throws IOException {
    Path folder = Files.createDirectory(directory.resolve("workload"));
    run(
        workload(folder, url, transactions)
            .options(jvmOptions)
            .agent("entity.audit=values", "sql.audit=writes"));
    List<JsonNode> all = Trails.events(folder.resolve("audit"));
    List<JsonNode> records =
        all.stream().filter(r -> Trails.action(r).startsWith("entity.")).toList();
    assertThat(all)
        .map(Trails::action)
        .filteredOn(action -> action.startsWith("sql."))
        .containsOnly("sql.ddl");
    assertThat(records)
        .allMatch(
            r -> r.at("/actor/id").asText().startsWith("user") && !r.toString().contains("hush"));
    assertThat(records)
        .map(r -> Site.fields(r, "outcome error.kind transaction"))
        .containsOnly(
            "success - committed",
            "failure rolled_back rolled_back",
            "failure execution_failed rolled_back");
    assertThat(new Replay(committed(records)).lines())
        .hasSizeGreaterThan(transactions / 2)
        .containsExactlyInAnyOrderElementsOf(Files.readAllLines(folder.resolve("tables.txt")));
    return records;
  }

  Jvm workload(Path folder, String url, int transactions) {
    return jvm(folder).arguments("com.acme.Workload", url, SEED, String.valueOf(transactions));
  }

  Jvm jvm(Path folder) {
    return jdk.java(folder)
        .classPath(classes)
        .libraries(Audited.class)
        .classPath(jars.toArray(Path[]::new));
  }

  static Result run(Jvm jvm) {
    Result result = jvm.run().assertStatus(0);
    assertThat(result.err().lines()).noneMatch(line -> line.startsWith("auditknot:"));
    return result;
  }

  static List<JsonNode> committed(List<JsonNode> records) {
    return records.stream()
        .filter(r -> r.path("transaction").asText().equals("committed"))
        .toList();
  }

  /** The records of a program's named steps. */
  static Stream<JsonNode> steps(Path folder) {
    return Trails.events(folder.resolve("audit")).stream().filter(r -> r.has("correlation_id"));
  }

  /**
   * Changes are like {@code name:old>new}, in the order of their names, which versions differ in.
   */
  static String describe(JsonNode record) {
    List<String> changes = new ArrayList<>();
    for (JsonNode change : record.path("changes")) {
      String sides =
          change.has("added")
              ? "+" + change.get("added") + "-" + change.get("removed")
              : Site.fields(change, "old new").replace(" ", ">").replace("-", "");
      changes.add(
          " " + change.get("field").asText() + ":" + (change.has("redacted") ? "redacted" : sides));
    }
    Collections.sort(changes);
    String head =
        Site.fields(
            record,
            "correlation_id action outcome resource.type resource.id transaction detail.table detail.rows truncated");
    return head.replace(" -", "").replace(" success", "").replace("\"", "")
        + String.join("", changes).replace("\"", "");
  }
}
