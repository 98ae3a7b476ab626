package dev.auditknot.agent.writer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.trail.format.Sha256;
import dev.auditknot.trail.format.SigningKey;
import dev.auditknot.trail.write.RetentionLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a restart makes of a stream that something has happened to. */
class RestartTest {
  private static final Instant START = Instant.parse("2026-03-01T09:00:00Z");

  @TempDir Path scratch;

  @Test
  void lastLineCutAtEveryByteIsRecoveredAndRecorded() throws IOException {
    Path original = scratch.resolve("original");
    try (Rig rig = rig(original)) {
      rig.queue(2).write();
    }
    byte[] whole = Files.readAllBytes(activeSegment(original));
    int lineStart = new String(whole, ISO_8859_1).lastIndexOf('\n', whole.length - 2) + 1;
    for (int length = lineStart + 1; length < whole.length; length++) {
      Path trail = copy(original, "cut" + length);
      Files.write(activeSegment(trail), Arrays.copyOf(whole, length));
      assertThat(restart(trail)).isEmpty();

      Stored stored = Stored.verified(trail);
      byte[] tail = Arrays.copyOfRange(whole, lineStart, length);
      assertThat(stored.numbers()).containsExactly(0);
      assertThat(stored.withAction("auditknot.recover"))
          .singleElement()
          .extracting(r -> r.at("/detail/bytes").asInt(), r -> r.at("/detail/sha256").asText())
          .containsExactly(tail.length, Sha256.hexOf(tail));
      assertThat(find(trail, ".*\\.torn")).hasBinaryContent(tail);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "edit, damaged",
    "edit and redo the chain, damaged",
    "cut the stop record, damaged",
    "garbage line, damaged",
    "delete segment, damaged",
    "delete keys.jsonl, damaged",
    "delete key, key_lost",
    "spoil key, key_lost",
    "delete state, key_lost"
  })
  void damagedStreamIsLeftUntouchedAndNamedByANewOneOnce(String damage, String reason)
      throws IOException {
    Path trail = scratch.resolve("audit");
    try (Rig rig = rig(trail)) {
      rig.queue(15).write().keepHouse().queue(1).write().stop();
    }
    Path stream = activeSegment(trail).getParent();
    damage(trail, damage);
    Map<Path, String> before = contents(stream);

    assertThat(restart(trail))
        .singleElement()
        .asString()
        .contains(stream.getFileName() + " cannot");
    assertThat(restart(trail)).as("the second restart continues the new stream").isEmpty();

    assertThat(contents(stream)).isEqualTo(before);
    Files.move(stream, scratch.resolve("evidence"));
    Stored stored = Stored.verified(trail);
    assertThat(stored.withAction("auditknot.start")).hasSize(2);
    JsonNode previous = stored.records().get(0).at("/detail/previous");
    assertThat(previous.get("stream").asText()).isEqualTo(stream.getFileName().toString());
    assertThat(previous.get("reason").asText()).isEqualTo(reason);
  }

  @Test
  void restartReadsNoFinishedSegment() throws IOException {
    Path trail = scratch.resolve("audit");
    try (Rig rig = rig(trail)) {
      rig.queue(500).write().keepHouse().stop();
    }
    Path aside = Files.createDirectory(scratch.resolve("aside"));
    List<Path> sealed = all(trail, ".*\\.zst");
    for (Path segment : sealed) {
      Files.move(segment, aside.resolve(segment.getFileName()));
      Files.writeString(segment, "not zstd");
    }
    assertThat(restart(trail)).isEmpty();
    for (Path segment : sealed) {
      Files.move(
          aside.resolve(segment.getFileName()), segment, StandardCopyOption.REPLACE_EXISTING);
    }
    assertThat(sealed).hasSizeGreaterThan(30);
    assertThat(Stored.verified(trail).report().streams()).hasSize(1);
  }

  @Test
  void streamCopiedThroughWindowsIsContinued() throws IOException {
    Path trail = scratch.resolve("audit");
    try (Rig rig = rig(trail)) {
      rig.queue(15).write().keepHouse().stop();
    }
    for (Path file : all(trail, ".*\\.(jsonl|key)")) {
      Files.writeString(file, "\ufeff" + Files.readString(file).replace("\n", "\r\n"));
    }
    assertThat(restart(trail)).isEmpty();
    assertThat(Stored.verified(trail).report().streams()).hasSize(1);
  }

  private static void damage(Path trail, String damage) throws IOException {
    Path segment = activeSegment(trail);
    List<String> lines = new ArrayList<>(Files.readAllLines(segment));
    int last = lines.size() - 1;
    String event = lines.get(last - 1);
    String edited = event.replace("\"n\":15", "\"n\":16");
    switch (damage) {
      case "edit" -> lines.set(last - 1, edited);
      case "edit and redo the chain" -> {
        String stop = lines.get(last);
        String forged = stop.replace(hash(event), hash(edited));
        lines.set(last - 1, edited);
        lines.set(last, forged);
        Path keys = segment.resolveSibling("keys.jsonl");
        Files.writeString(keys, Files.readString(keys).replace(stop, forged));
      }
      case "cut the stop record" -> lines.remove(last);
      case "garbage line" -> lines.add(last, "oops");
      case "delete keys.jsonl" -> Files.delete(segment.resolveSibling("keys.jsonl"));
      case "delete key" -> Files.delete(find(trail, ".*\\.key"));
      case "spoil key" ->
          Files.write(find(trail, ".*\\.key"), SigningKey.generate().signing().toPem());
      case "delete state" ->
          Files.move(segment.resolveSibling("state"), trail.resolveSibling("gone"));
      default -> lines = null;
    }
    if (lines == null) {
      Files.delete(segment);
    } else {
      Files.write(segment, lines);
    }
  }

  private static String hash(String line) {
    return Sha256.hexOf(line.getBytes(UTF_8));
  }

  private static Rig rig(Path trail) {
    return new Rig(
        trail, new UnsyncedDisk(), new RetentionLimits(Long.MAX_VALUE, Long.MAX_VALUE), START);
  }

  /** Returns the warnings. */
  private static List<String> restart(Path trail) throws IOException {
    try (Rig rig = rig(trail)) {
      return rig.write().stop().warnings;
    }
  }

  private Path copy(Path trail, String name) throws IOException {
    Path target = scratch.resolve(name);
    for (Path file : all(trail, ".*")) {
      Files.copy(file, target.resolve(trail.relativize(file)));
    }
    return target;
  }

  private static Map<Path, String> contents(Path directory) throws IOException {
    Map<Path, String> contents = new HashMap<>();
    for (Path file : all(directory, ".*")) {
      contents.put(file, Files.isDirectory(file) ? "" : Sha256.hexOf(Files.readAllBytes(file)));
    }
    return contents;
  }

  private static Path activeSegment(Path trail) throws IOException {
    return find(trail, "\\d+\\.jsonl");
  }

  private static Path find(Path directory, String regex) throws IOException {
    List<Path> found = all(directory, regex);
    assertThat(found).hasSize(1);
    return found.get(0);
  }

  private static List<Path> all(Path directory, String regex) throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      return files.filter(file -> file.getFileName().toString().matches(regex)).toList();
    }
  }
}
