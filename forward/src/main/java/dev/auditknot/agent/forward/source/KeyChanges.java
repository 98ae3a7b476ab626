package dev.auditknot.agent.forward.source;

import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.write.KeyLog;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** The records of which {@code keys.jsonl} has a copy, and which so outlive their segments. */
final class KeyChanges {
  private KeyChanges() {}

  /** In the order of their seq, as far as the file can be read. */
  static void forEach(Path stream, Consumer<StoredLine> action) throws IOException {
    try {
      KeyLog.read(
          stream,
          0,
          false,
          entry ->
              action.accept(
                  new StoredLine(
                      entry.seq(),
                      entry.timestampMillis(),
                      true,
                      entry.line(),
                      entry.seq() + 1,
                      -1)));
    } catch (MalformedTrailException | NoSuchFileException e) {
      // The records in the segments matter more.
    }
  }
}
