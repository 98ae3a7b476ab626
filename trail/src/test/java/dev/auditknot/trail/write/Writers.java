package dev.auditknot.trail.write;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.SystemRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Settings for the writer, and what a stream's files hold. */
final class Writers {
  private Writers() {}

  static TrailSettings settings(Path trail, long rotateBytes, Disk disk, List<String> warnings) {
    return new TrailSettings(
        trail,
        new Author("bank", () -> Map.of("host", "test"), null, List.of()),
        rotateBytes,
        false,
        Modes.OWNER_ONLY,
        disk,
        Clocks.SYSTEM,
        (topic, text) -> warnings.add(text));
  }

  static void append(StreamWriter writer, int count, String text) throws IOException {
    for (int i = 0; i < count; i++) {
      writer.append(
          new SystemRecord(SystemAction.WEAVE, System.currentTimeMillis(), Map.of("class", text)));
    }
    writer.sync();
  }

  /** By name, all files but those in {@code state/}. */
  static Map<String, String> contents(Path stream) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    for (Path file : StreamFiles.list(stream)) {
      if (Files.isRegularFile(file)) {
        contents.put(StreamFiles.name(file), Files.readString(file, ISO_8859_1));
      }
    }
    return contents;
  }
}
