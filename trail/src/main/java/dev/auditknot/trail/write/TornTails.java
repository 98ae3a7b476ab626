package dev.auditknot.trail.write;

import dev.auditknot.trail.format.Sha256;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.SystemRecord;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * Moves aside the bytes after a segment's last line end. Their file ends in {@code .torn.pending}
 * until the record of it is durable, so a crash in between loses neither the bytes nor the record.
 */
final class TornTails {
  private static final String TORN = ".torn";
  private static final String PENDING = ".pending";

  private final Path stream;
  private final TrailSettings settings;

  TornTails(Path stream, TrailSettings settings) {
    this.stream = stream;
    this.settings = settings;
  }

  /** Copies what follows the head to a durable file; the caller then cuts the segment. */
  void save(Path segment, Head head) throws IOException {
    byte[] tail;
    try (InputStream in = Files.newInputStream(segment)) {
      in.skipNBytes(head.segment().bytes());
      tail = in.readAllBytes();
    }
    if (tail.length > 0) {
      String name = (head.seq() + 1) + "-" + Sha256.hexOf(tail).substring(0, 8) + TORN + PENDING;
      settings.disk().write(stream.resolve(name), settings.modes().active(), tail);
      settings.disk().syncDirectory(stream);
    }
  }

  /** Writes a recover record for each tail that has none yet. */
  void record(StreamWriter writer) throws IOException {
    for (Path pending : StreamFiles.list(stream)) {
      String name = StreamFiles.name(pending);
      // On some volumes macOS keeps a file's attributes beside it, under its name after "._".
      if (name.endsWith(TORN + PENDING) && !name.startsWith("._")) {
        byte[] tail = Files.readAllBytes(pending);
        Map<String, Object> detail = Details.of("bytes", tail.length, "sha256", Sha256.hexOf(tail));
        writer.append(new SystemRecord(SystemAction.RECOVER, settings.clocks().millis(), detail));
        writer.sync();
        Path torn = stream.resolve(name.substring(0, name.length() - PENDING.length()));
        settings.disk().setMode(pending, settings.modes().sealed());
        settings.disk().rename(pending, torn);
        settings.disk().syncDirectory(stream);
      }
    }
  }
}
