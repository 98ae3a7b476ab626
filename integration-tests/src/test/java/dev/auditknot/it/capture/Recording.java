package dev.auditknot.it.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** What a program printed and recorded. */
record Recording(Result result, Path directory, List<JsonNode> events) {
  /** Runs a program once on each JDK, for all the tests that ask. */
  static Function<Jdk, Recording> shared(java.util.function.BiFunction<Jdk, Path, Jvm> program) {
    Map<Jdk, Recording> done = Collections.synchronizedMap(new HashMap<>());
    return jdk ->
        done.computeIfAbsent(
            jdk,
            unused -> {
              Path directory = newDirectory();
              return of(program.apply(jdk, directory), directory);
            });
  }

  static Recording of(Jvm jvm, Path directory) {
    Result result = jvm.run().assertStatus(0);
    return new Recording(result, directory, Trails.events(directory.resolve("audit")));
  }

  List<JsonNode> all(String action) {
    return events.stream().filter(record -> Trails.action(record).equals(action)).toList();
  }

  JsonNode one(String action) {
    assertThat(all(action)).as(action).hasSize(1);
    return all(action).get(0);
  }

  /** Each record's outcome, followed by its error's kind if it has one. */
  List<String> endings(String action) {
    return all(action).stream()
        .map(
            record ->
                (record.get("outcome").asText() + " " + record.at("/error/kind").asText()).strip())
        .toList();
  }

  /** What each record has at this JSON pointer, as JSON with single quotes; empty for nothing. */
  List<String> values(String action, String pointer) {
    return all(action).stream()
        .map(record -> record.at(pointer).toString().replace('"', '\''))
        .toList();
  }

  String value(String action, String pointer) {
    one(action);
    return values(action, pointer).get(0);
  }

  private static Path newDirectory() {
    try {
      Path parent =
          Files.createDirectories(Project.ROOT.resolve("integration-tests/target/recordings"));
      return Files.createTempDirectory(parent, "run");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
