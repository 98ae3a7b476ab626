package dev.auditknot.it.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class StoredTrailsIT {
  @TempDir Path directory;

  static Stream<Arguments> expected() throws IOException {
    List<String> rows = Files.readAllLines(StoredTrails.FOLDER.resolve("expected.tsv"));
    assertThat(rows).hasSizeGreaterThan(10);
    return rows.stream()
        .skip(1)
        .map(row -> row.split("\t"))
        .flatMap(
            row -> Stream.of(Jdk.values()).map(jdk -> Arguments.of(jdk, row[0], row[1], row[2])));
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("expected")
  void eachTrailGetsItsExitStatus(Jdk jdk, String trail, String anchor, int status) {
    List<String> command = new ArrayList<>(List.of("verify", StoredTrails.path(trail)));
    if (!anchor.equals("-")) {
      command.addAll(List.of("--anchor", StoredTrails.path(trail + "/" + anchor)));
    }

    Result result = jdk.auditknot(directory, command.toArray(String[]::new)).assertStatus(status);

    assertThat(result.err()).isEmpty();
    assertThat(result.out())
        .contains(
            status == 0
                ? List.of("Proven:", "Not proven:", "\nOK: ")
                : List.of("Where:", "Why:", "\nBROKEN: "));
  }

  @Test
  void theShellLinesOfTheFormatPageTellAGoodChainFromAnEditedOne() throws IOException {
    Project.requirePrograms("zstd", "jq", "sha256sum");
    Matcher block =
        Pattern.compile("(?s)```sh\n(.*?)```")
            .matcher(Files.readString(Project.ROOT.resolve("docs/trail-format.md")));
    assertThat(block.find()).isTrue();
    String anchored =
        Trails.parse(Files.readString(StoredTrails.FOLDER.resolve("closed/anchor.jsonl")))
            .get("prev_hash")
            .asText();

    assertThat(runIn("closed", block.group(1)).assertQuiet().out())
        .contains("from seq 1 to 22", anchored);
    assertThat(runIn("edited", block.group(1)).assertStatus(1).out())
        .isEqualTo("BROKEN at seq 11\n");
  }

  private static Result runIn(String trail, String script) {
    Path stream = StoredTrails.FOLDER.resolve(trail).resolve(StoredTrails.STREAM);
    try (Running running = Running.start(stream, Map.of(), List.of("sh", "-c", script))) {
      return running.finish();
    }
  }
}
