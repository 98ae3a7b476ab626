package dev.auditknot.trail.time;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordParser;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.io.input.ReversedLinesFileReader;
import org.jspecify.annotations.Nullable;

/** Finds a stream's newest signed records, reading its files from their ends. */
final class SignedRecords {
  private static final String SIG = ",\"sig\":\"";

  private SignedRecords() {}

  /** The newest one up to a seq, or null. */
  static @Nullable RecordHead newest(Path stream, long throughSeq) throws IOException {
    List<RecordHead> found = new ArrayList<>();
    Predicate<RecordHead> first = record -> record.seq() > throughSeq || !found.add(record);
    List<SegmentName> segments = StreamFiles.segments(stream);
    for (int i = segments.size() - 1; i >= 0; i--) {
      if (segments.get(i).firstSeq() <= throughSeq) {
        backwards(stream.resolve(SegmentName.plain(segments.get(i).firstSeq()).fileName()), first);
        break;
      }
    }
    if (found.isEmpty()) {
      // The segment has none yet, or is sealed: a segment's last record is here too.
      backwards(stream.resolve(Format.KEYS_FILE), first);
    }
    return found.isEmpty() ? null : found.get(0);
  }

  /** The last records of the segments that ended between two seqs, the newest first. */
  static List<RecordHead> segmentEnds(Path stream, long afterSeq, long beforeSeq, int most)
      throws IOException {
    List<RecordHead> found = new ArrayList<>();
    backwards(
        stream.resolve(Format.KEYS_FILE),
        record -> {
          if (record.seq() > afterSeq && record.seq() < beforeSeq && record.closesSegment()) {
            found.add(record);
          }
          return record.seq() > afterSeq && found.size() < most;
        });
    return found;
  }

  /** Gives each signed record until the visitor returns false. */
  private static void backwards(Path file, Predicate<RecordHead> visitor) throws IOException {
    if (!Files.isRegularFile(file)) {
      return;
    }
    // This character set keeps every byte.
    try (ReversedLinesFileReader lines =
        ReversedLinesFileReader.builder()
            .setPath(file)
            .setCharset(ISO_8859_1)
            .setBufferSize(Format.MAX_LINE_BYTES)
            .get()) {
      for (String line; (line = lines.readLine()) != null; ) {
        RecordHead record = line.contains(SIG) ? signed(line.getBytes(ISO_8859_1)) : null;
        if (record != null && !visitor.test(record)) {
          return;
        }
      }
    } catch (NoSuchFileException e) {
      // It was sealed just now.
    }
  }

  private static @Nullable RecordHead signed(byte[] line) {
    try {
      RecordHead record = RecordParser.parse(line);
      SystemAction action = record.systemAction();
      return record.signed() && action != null && action.signed() ? record : null;
    } catch (MalformedTrailException e) {
      // The line is still being written.
      return null;
    }
  }
}
