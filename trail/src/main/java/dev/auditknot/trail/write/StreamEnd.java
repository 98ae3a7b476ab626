package dev.auditknot.trail.write;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The checked end of a stream that is not being written. Finding it reads the newest segment and
 * the end of {@code keys.jsonl}, so its cost does not grow with the trail, and changes nothing.
 *
 * @param unlogged the key changes that a crash kept out of {@code keys.jsonl}
 */
record StreamEnd(
    Path segment, Head head, boolean hasEvents, KeyLog keyLog, List<RecordHead> unlogged) {

  /** More than a day's key changes; a tool that runs every second would have far more. */
  private static final int MAX_CHECKED_KEYS = 128;

  /**
   * Finds the end of a locked stream.
   *
   * @throws StreamLostException if it is damaged or its key is gone
   */
  static StreamEnd find(Path stream, Disk disk, OpeningProgress progress) throws IOException {
    try {
      return read(stream, disk, progress);
    } catch (MalformedTrailException e) {
      throw StreamLostException.damaged(String.valueOf(e.getMessage()));
    } catch (NoSuchFileException e) {
      throw StreamLostException.damaged(e.getFile() + " is gone");
    }
  }

  private static StreamEnd read(Path stream, Disk disk, OpeningProgress progress)
      throws IOException {
    List<SegmentName> segments = StreamFiles.segments(stream);
    long firstSeq = segments.isEmpty() ? 1 : segments.get(segments.size() - 1).firstSeq();
    Path segment = stream.resolve(SegmentName.plain(firstSeq).fileName());
    KeyLog.Entries logged = KeyLog.tail(stream, firstSeq);
    RecordHead before = closingRecord(logged.records(), firstSeq);
    SegmentScan scan = SegmentScan.of(segment, before, progress);
    RecordHead lastSigned = scan.lastSigned() != null ? scan.lastSigned() : before;
    if (lastSigned == null) {
      throw StreamLostException.damaged("it has no signed record");
    }
    List<RecordHead> unlogged = unlogged(logged.records(), scan, firstSeq);
    VerifyingKey key = checkSignatures(stream, before, scan.keyRecords(), lastSigned, progress);

    boolean endsInKeyChange =
        scan.seq() >= firstSeq && lastSigned.seq() == scan.seq() && lastSigned.nextKey() != null;
    Head head =
        new Head(
            scan.seq(),
            scan.hash(),
            new PrivateKeys(stream, disk).load(key),
            lastSigned.seq(),
            lastSigned.timestampMillis(),
            scan.extent(firstSeq),
            endsInKeyChange
                ? new Head.KeyChange(lastSigned.line(), lastSigned.closesSegment())
                : null);
    List<RecordHead> entries = logged.records();
    long lastLogged = entries.isEmpty() ? 0 : entries.get(entries.size() - 1).seq();
    KeyLog keyLog = new KeyLog(stream, disk, lastLogged, logged.end());
    return new StreamEnd(segment, head, scan.hasEvents(), keyLog, unlogged);
  }

  /** The last record of the segment before, which is always a key change; null at seq 1. */
  private static @Nullable RecordHead closingRecord(List<RecordHead> logged, long firstSeq)
      throws StreamLostException {
    for (RecordHead entry : logged) {
      if (entry.seq() == firstSeq - 1) {
        return entry;
      }
    }
    if (firstSeq > 1) {
      throw StreamLostException.damaged(Format.KEYS_FILE + " lacks record " + (firstSeq - 1));
    }
    return null;
  }

  private static List<RecordHead> unlogged(List<RecordHead> logged, SegmentScan scan, long firstSeq)
      throws StreamLostException {
    List<RecordHead> records = scan.keyRecords();
    int matched = 0;
    for (RecordHead entry : logged) {
      if (entry.seq() >= firstSeq) {
        if (matched == records.size()
            || !Arrays.equals(entry.line(), records.get(matched).line())) {
          throw StreamLostException.damaged(
              "record " + entry.seq() + " is in " + Format.KEYS_FILE + " and not in its segment");
        }
        matched++;
      }
    }
    return records.subList(matched, records.size());
  }

  /** Checks the last signature under each key, and returns the key in force at the end. */
  private static VerifyingKey checkSignatures(
      Path stream,
      @Nullable RecordHead before,
      List<RecordHead> keyRecords,
      RecordHead lastSigned,
      OpeningProgress progress)
      throws IOException {
    VerifyingKey key = before != null ? before.nextKey() : firstKey(stream, keyRecords);
    if (key == null) {
      throw StreamLostException.damaged("no key is in force in its newest segment");
    }
    long lastChangeSeq = before == null ? 0 : before.seq();
    for (int i = 0; i < keyRecords.size(); i++) {
      RecordHead record = keyRecords.get(i);
      VerifyingKey next = record.nextKey();
      if (next != null) {
        if (keyRecords.size() - i <= MAX_CHECKED_KEYS) {
          expectSignature(record, key);
          progress.stepped();
        }
        key = next;
        lastChangeSeq = record.seq();
      }
    }
    if (lastSigned.seq() > lastChangeSeq) {
      expectSignature(lastSigned, key);
    }
    return key;
  }

  private static @Nullable VerifyingKey firstKey(Path stream, List<RecordHead> keyRecords)
      throws MalformedTrailException {
    VerifyingKey key = keyRecords.isEmpty() ? null : keyRecords.get(0).firstKey();
    return key != null && key.streamId().equals(StreamFiles.name(stream)) ? key : null;
  }

  private static void expectSignature(RecordHead record, VerifyingKey key)
      throws StreamLostException {
    if (!record.isSignedBy(key)) {
      throw StreamLostException.damaged("the signature of record " + record.seq() + " is wrong");
    }
  }
}
