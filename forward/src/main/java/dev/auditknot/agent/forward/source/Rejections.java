package dev.auditknot.agent.forward.source;

import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.write.Details;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Map;

/**
 * The list of records that a receiver refused. It names them and holds no copy, which would outlive
 * the trail's retention and escape its encryption.
 */
final class Rejections {
  private static final String SUFFIX = ".rejected.jsonl";
  private static final long MAX_BYTES = 16 << 20;

  private Rejections() {}

  static Path append(Path stream, String name, Map<StoredLine, String> reasons) throws IOException {
    Path file = CursorFiles.FORWARD.create(stream, name, SUFFIX);
    if (Files.size(file) > MAX_BYTES) {
      Files.move(file, Path.of(file + ".old"), StandardCopyOption.REPLACE_EXISTING);
      CursorFiles.FORWARD.create(stream, name, SUFFIX);
    }
    JsonBuffer lines = new JsonBuffer(256);
    reasons.forEach(
        (line, reason) ->
            lines
                .value(
                    Details.of(
                        "stream", StreamFiles.name(stream), "seq", line.seq(), "reason", reason))
                .ascii('\n'));
    Files.write(file, lines.toByteArray(), StandardOpenOption.APPEND, StandardOpenOption.DSYNC);
    return file;
  }
}
