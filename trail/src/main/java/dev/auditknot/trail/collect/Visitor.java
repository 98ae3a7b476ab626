package dev.auditknot.trail.collect;

import dev.auditknot.trail.read.LineReader;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Takes the records of a file in turn. */
interface Visitor {
  void visit(RecordHead record) throws IOException;

  /** Passes over lines that are no records, which a power cut can leave. */
  default void read(Path file, long offset) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(offset);
      RecordScanner scanner = new RecordScanner();
      for (LineReader lines = new LineReader(in); lines.next(); ) {
        RecordHead record = parse(scanner, lines);
        if (record != null) {
          visit(record);
        }
      }
    }
  }

  /** Null if the reader's line is no record. */
  static @Nullable RecordHead parse(RecordScanner scanner, LineReader lines) {
    try {
      scanner.scan(lines.bytes(), lines.start(), lines.length());
      return scanner.toHead();
    } catch (MalformedTrailException e) {
      return null;
    }
  }
}
