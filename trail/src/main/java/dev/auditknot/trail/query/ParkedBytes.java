package dev.auditknot.trail.query;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.read.LineReader;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.function.IOConsumer;

/**
 * Bytes that wait in a scratch file until an export is written. One thread at a time uses it;
 * several may share the file.
 */
final class ParkedBytes {
  private static final int PIECE_BYTES = 32 * 1024;

  private record Piece(long offset, int length) {}

  private final ScratchFile scratch;
  private final List<Piece> pieces = new ArrayList<>();
  private JsonBuffer held = new JsonBuffer(16);

  ParkedBytes(ScratchFile scratch) {
    this.scratch = scratch;
  }

  static ParkedBytes of(byte[] bytes, ScratchFile scratch) throws IOException {
    ParkedBytes parked = new ParkedBytes(scratch);
    parked.held.raw(bytes);
    parked.flush();
    return parked;
  }

  void addLine(byte[] line) throws IOException {
    if (held.raw(line).ascii('\n').length() >= PIECE_BYTES) {
      flush();
    }
  }

  /** Frees the memory. */
  void flush() throws IOException {
    if (held.length() > 0) {
      synchronized (scratch) {
        pieces.add(new Piece(scratch.write(held.array(), held.length()), held.length()));
      }
      held = new JsonBuffer(16);
    }
  }

  void copyTo(OutputStream out) throws IOException {
    flush();
    for (Piece piece : pieces) {
      out.write(scratch.read(piece.offset(), piece.length()));
    }
  }

  /** For lines that are records. A piece holds whole lines. */
  void forEachRecord(IOConsumer<RecordHead> visitor) throws IOException {
    flush();
    RecordScanner scanner = new RecordScanner();
    for (Piece piece : pieces) {
      for (LineReader lines =
              new LineReader(
                  new ByteArrayInputStream(scratch.read(piece.offset(), piece.length())));
          lines.next(); ) {
        visitor.accept(requireNonNull(lines.record(scanner)));
      }
    }
  }
}
