package dev.auditknot.trail.collect;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.format.Sha256;
import dev.auditknot.trail.read.LineReader;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.KeyLog;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads a collected stream's newest segment, and leaves it whole and synced. Signatures were
 * checked as the records came; checking them again is for {@code verify}.
 */
final class Recovery {
  private final TargetTrail target;
  private final Path directory;
  private final KeyLog keys;
  private final List<RecordHead> keyChanges = new ArrayList<>();
  private ChainEnd tip = ChainEnd.EMPTY;
  private long firstSeq;
  private long bytes;
  private long signedBytes;

  /** Throws {@link MalformedTrailException} for damage that no crash leaves. */
  Recovery(TargetTrail target, Path directory, Alarms alarms) throws IOException {
    this.target = target;
    this.directory = directory;
    if (Files.notExists(directory.resolve(Format.KEYS_FILE))) {
      throw new MalformedTrailException("keys.jsonl is missing");
    }
    List<SegmentName> segments = StreamFiles.segments(directory);
    SegmentName newest = segments.isEmpty() ? null : segments.get(segments.size() - 1);
    boolean active = newest != null && newest.form() == SegmentName.Form.PLAIN;
    firstSeq = newest != null && active ? newest.firstSeq() : Long.MAX_VALUE;
    KeyLog.Entries entries = KeyLog.tail(directory, firstSeq);
    if (entries.records().isEmpty()) {
      throw new MalformedTrailException("keys.jsonl is empty");
    }
    RecordHead last = entries.records().get(entries.records().size() - 1);
    keys = new KeyLog(directory, target.disk(), last.seq(), entries.end());
    if (active) {
      Path segment = directory.resolve(SegmentName.plain(firstSeq).fileName());
      tip = before(entries.records(), segment);
      scan(segment);
      cut(segment, alarms);
    } else if (ChainEnd.endsSegment(last) && (newest == null || newest.firstSeq() <= last.seq())) {
      tip = tip.after(last);
      keyChanges.add(last);
    } else {
      throw new MalformedTrailException("its active segment is missing");
    }
    // What a killed collector wrote and never synced is about to be taken as safe.
    try (Disk.Handle log = target.disk().open(directory.resolve(Format.KEYS_FILE))) {
      log.sync();
    }
    target.disk().syncDirectory(directory);
    target.disk().syncDirectory(target.trail());
  }

  KeyLog keys() {
    return keys;
  }

  /** The key changes that a crash may have kept out of keys.jsonl, or left with no next segment. */
  List<RecordHead> keyChanges() {
    return keyChanges;
  }

  ChainEnd tip() {
    return tip;
  }

  long firstSeq() {
    return firstSeq;
  }

  long bytes() {
    return bytes;
  }

  long signedBytes() {
    return signedBytes;
  }

  private ChainEnd before(List<RecordHead> entries, Path segment) throws IOException {
    ChainEnd keyed = tip;
    for (RecordHead entry : entries) {
      keyed = entry.seq() < firstSeq ? tip.after(entry) : keyed;
    }
    if (keyed.seq() == firstSeq - 1) {
      return keyed;
    }
    // A segment that was split off begins with a signed record, which vouches for the one before.
    try (InputStream in = Files.newInputStream(segment)) {
      LineReader lines = new LineReader(in);
      RecordHead first = lines.next() ? lines.record(new RecordScanner()) : null;
      if (first == null || first.seq() != firstSeq || !keyed.isSigner(first)) {
        throw new MalformedTrailException("keys.jsonl does not lead up to its newest segment");
      }
      return new ChainEnd(firstSeq - 1, first.prevHash(), keyed.key(), keyed.signed());
    }
  }

  private void scan(Path segment) throws IOException {
    try (InputStream in = Files.newInputStream(segment)) {
      RecordScanner scanner = new RecordScanner();
      for (LineReader lines = new LineReader(in); lines.next(); ) {
        RecordHead record = lines.record(scanner);
        if (record == null || !tip.isFollowedBy(record)) {
          return;
        }
        tip = tip.after(record);
        boolean crlf = lines.bytes()[lines.start() + lines.length()] == '\r';
        bytes = lines.offset() + lines.length() + (crlf ? 2 : 1);
        signedBytes = record.signed() ? bytes : signedBytes;
        if (record.nextKey() != null) {
          keyChanges.add(record);
        }
      }
    } catch (MalformedTrailException e) {
      // What cannot be read is cut like the rest.
    }
  }

  /** A torn line was never acknowledged, and comes again. Whole lines are evidence. */
  private void cut(Path segment, Alarms alarms) throws IOException {
    byte[] rest = LineFile.bytesFrom(segment, bytes);
    if (IntStream.range(0, rest.length).anyMatch(at -> rest[at] == '\n')) {
      String stream = StreamFiles.name(directory);
      Path aside = target.path(TargetTrail.Folder.ASIDE);
      Path kept = aside.resolve(stream + "-" + Sha256.hexOf(rest).substring(0, 8) + ".cut");
      target.disk().write(kept, target.modes().active(), rest);
      target.disk().syncDirectory(aside);
      alarms.raise(
          Alarm.Kind.DAMAGE,
          stream,
          tip.seq() + 1,
          "the chain breaks in " + segment + "; the rest of that file is moved to " + kept);
      alarms.sync();
    }
    try (Disk.Handle file = target.disk().open(segment)) {
      if (rest.length > 0) {
        file.truncate(bytes);
      }
      file.sync();
    }
  }
}
