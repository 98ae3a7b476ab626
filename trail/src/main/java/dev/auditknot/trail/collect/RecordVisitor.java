package dev.auditknot.trail.collect;

import dev.auditknot.trail.read.LineReader;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Takes the records of a file in turn. */
interface RecordVisitor {
  void visit(RecordHead record) throws IOException;

  /** Passes over lines that are no records, which a power cut can leave. */
  default void read(Path file, long offset) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(offset);
      RecordScanner scanner = new RecordScanner();
      LineReader lines = new LineReader(in);
      for (RecordHead record; (record = lines.nextRecord(scanner)) != null; ) {
        visit(record);
      }
    }
  }
}
