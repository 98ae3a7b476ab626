package dev.auditknot.it.writing;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.load.Busy;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Questions that many tests ask of a trail. */
final class Checks {
  private Checks() {}

  /** Intact, closed, and with nothing dropped. */
  static void assertComplete(Path trail) {
    verify(trail, "--strict").assertStatus(0);
  }

  static void assertIntact(Path trail) {
    verify(trail, "--json").assertStatus(0);
  }

  static Result verify(Path trail, String option) {
    return Jdk.current().auditknot(trail.getParent(), "verify", option, trail.toString());
  }

  static long dropped(Path trail) {
    return Trails.records(trail, "auditknot.gap").stream()
        .mapToLong(gap -> gap.at("/detail/count").asLong())
        .sum();
  }

  static List<Long> numbers(Path trail) {
    return Trails.records(trail, "load.call").stream()
        .map(r -> r.at("/detail/n").asLong())
        .toList();
  }

  /** How many calls of {@code load.call} a {@link Busy} made that was left to end. */
  static int busyCalls(Result result) {
    return (int) result.out().lines().count() * Busy.CALLS_A_LINE;
  }

  static List<String> actions(Path trail) {
    return Trails.records(trail).stream().map(Trails::action).toList();
  }

  static Path onlyStream(Path trail) {
    assertThat(Trails.streams(trail)).hasSize(1);
    return Trails.streams(trail).get(0);
  }

  static Path activeSegment(Path stream) {
    List<Path> segments = Trails.segments(stream);
    return segments.get(segments.size() - 1);
  }

  /** The lines of captured output that are records, as a stream's folder that can be read. */
  static Path saveRecords(String output, Path folder) throws IOException {
    Files.write(
        Files.createDirectories(folder).resolve("0000000000000001.jsonl"),
        output.lines().filter(line -> line.startsWith("{\"audit\":true")).toList());
    return folder;
  }
}
