package dev.auditknot.trail.collect;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.LineReader;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Finishes the newest segment of an idle stream, which its source never will: the records from a
 * signed one on move to a segment of their own. That record dates those before it, and keeps the
 * stream's end for {@code verify} and for a source that comes back.
 *
 * <p>The commit point is the new segment's name. Until {@link #finish}, its records are in both.
 */
final class Split {
  private static final String DRAFT = "split" + StreamFiles.UNFINISHED;

  private Split() {}

  /** Does nothing unless the seq is within the newest segment. The caller holds the lock. */
  static void after(TargetTrail target, Path stream, long seq) throws IOException {
    List<SegmentName> segments = StreamFiles.segments(stream);
    SegmentName newest = segments.get(segments.size() - 1);
    Path file = stream.resolve(newest.fileName());
    long offset = newest.firstSeq() <= seq ? offsetOfSigned(file, seq + 1) : -1;
    if (offset > 0) {
      target
          .disk()
          .write(stream.resolve(DRAFT), target.modes().active(), LineFile.bytesFrom(file, offset));
      target
          .disk()
          .rename(stream.resolve(DRAFT), stream.resolve(SegmentName.plain(seq + 1).fileName()));
      target.disk().syncDirectory(stream);
      finish(target, stream);
      target.seal(StreamFiles.name(stream));
    }
  }

  /** Cuts from the segment before the newest what the newest holds. Comes before any sealing. */
  static void finish(TargetTrail target, Path stream) throws IOException {
    if (Files.exists(stream.resolve(DRAFT))) {
      target.disk().delete(stream.resolve(DRAFT));
    }
    List<SegmentName> segments = StreamFiles.segments(stream);
    SegmentName before = segments.size() < 2 ? null : segments.get(segments.size() - 2);
    if (before == null
        || before.form() != SegmentName.Form.PLAIN
        || Files.exists(stream.resolve(before.checksumFileName()))) {
      return;
    }
    SegmentName newest = segments.get(segments.size() - 1);
    Path file = stream.resolve(before.fileName());
    long offset = offsetOfSigned(file, newest.firstSeq());
    if (offset > 0
        && Arrays.equals(
            LineFile.bytesFrom(file, offset),
            LineFile.bytesFrom(stream.resolve(newest.fileName()), 0))) {
      try (Disk.Handle handle = target.disk().open(file)) {
        handle.truncate(offset);
        handle.sync();
      }
    }
  }

  /** Negative if the file has no such record. */
  private static long offsetOfSigned(Path file, long seq) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      RecordScanner scanner = new RecordScanner();
      LineReader lines = new LineReader(in);
      for (RecordHead record; (record = lines.nextRecord(scanner)) != null; ) {
        if (record.seq() == seq && record.signed()) {
          return lines.offset();
        }
      }
      return -1;
    }
  }
}
