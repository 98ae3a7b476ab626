package dev.auditknot.it.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What programs, configurations and scripts rely on, against the recorded baseline. */
class PublicApiIT {
  private static final List<String> CALLS =
      List.of(
          "verify closed",
          "verify edited",
          "verify torn-tail --strict",
          "verify absent",
          "verify closed --no-such-flag",
          "query closed --actor nobody",
          "query edited",
          "anchor closed");

  @TempDir Path directory;

  @Test
  void javaApiIsAsRecorded() throws Exception {
    baseline("java").check(JavaApi.lines());
  }

  @Test
  void optionsAreAsRecorded() throws IOException {
    baseline("options").check(OptionsApi.lines());
  }

  @Test
  void commandsAreAsRecorded() throws Exception {
    baseline("commands").check(CommandLineApi.lines(directory));
  }

  @Test
  void exitStatusesAreAsRecorded() throws IOException {
    Folders.copy(Project.ROOT.resolve("integration-tests/src/test/resources/trails"), directory);
    List<String> lines = new ArrayList<>();
    for (String call : CALLS) {
      lines.add(call + ": " + Jdk.current().auditknot(directory, call.split(" ")).status());
    }
    int refused = Jdk.current().java(directory).agent("dirr=a").arguments("Main").run().status();
    lines.add("-javaagent with an unknown option: " + refused);

    baseline("exit-statuses").check(lines);
  }

  @Test
  void anAdditionFailsUntilItIsRecordedAndAChangeCannotBeRecorded() throws IOException {
    Path file = Files.write(directory.resolve("api.txt"), List.of("a: 1"));
    Baseline checking = new Baseline(file, false);
    Baseline recording = new Baseline(file, true);
    List<String> grown = List.of("a: 1", "b: 1");

    assertThatThrownBy(() -> checking.check(grown)).hasMessageContainingAll("b: 1", "-Dapi.record");
    recording.check(grown);
    checking.check(grown);

    assertThatThrownBy(() -> recording.check(List.of("a: 2", "b: 1")))
        .hasMessageEndingWith("promises:\n  a: 1\nNew or changed:\n  a: 2");
    assertThat(Files.readAllLines(file)).isEqualTo(grown);
  }

  private static Baseline baseline(String name) {
    return new Baseline(
        Folders.RESOURCES.resolve("api/" + name + ".txt"),
        Boolean.getBoolean(Baseline.RECORD_PROPERTY));
  }
}
