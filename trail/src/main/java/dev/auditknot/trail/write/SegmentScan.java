package dev.auditknot.trail.write;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.format.Sha256;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.Tree;
import dev.auditknot.trail.read.LineReader;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a plain segment and checks its chain. Signatures are left to the caller. */
final class SegmentScan {
  private static final int STEP_BYTES = 64 * 1024;

  /** Reading this much takes no longer than beginning a new stream. */
  private static final int SHORT_REST_BYTES = 1024 * 1024;

  private final MessageDigest digest = Sha256.newDigest();
  private final JsonBuffer hashText = new JsonBuffer(2 * Sha256.BYTES);
  private final Tree tree = new Tree();
  private final byte[] streamId;
  private final List<RecordHead> keyRecords = new ArrayList<>();
  private final byte[] hash;
  private long seq;
  private long bytes;
  private long minMillis = Long.MAX_VALUE;
  private long maxMillis = Long.MIN_VALUE;
  private long prunedThrough;
  private boolean hasEvents;
  private @Nullable RecordHead lastSigned;

  private SegmentScan(Path segment, long seqBefore, byte[] hashBefore) {
    streamId = StreamFiles.name(requireNonNull(segment.getParent())).getBytes(US_ASCII);
    seq = seqBefore;
    hash = hashBefore.clone();
  }

  /**
   * Reads the segment that follows the given record, or begins the stream if that is null.
   *
   * @throws MalformedTrailException if a line is no record or does not follow the one before
   */
  static SegmentScan of(Path segment, @Nullable RecordHead before, OpeningProgress progress)
      throws IOException {
    SegmentScan scan =
        before == null
            ? new SegmentScan(segment, 0, new byte[Sha256.BYTES])
            : new SegmentScan(segment, before.seq(), Sha256.of(before.line()));
    scan.read(segment, 0, Long.MAX_VALUE, progress);
    return scan;
  }

  /** Whether the segment still holds the very lines that led from one head to the other. */
  static boolean links(Path segment, Head from, Head to) throws IOException {
    SegmentScan scan = new SegmentScan(segment, from.seq(), from.hash());
    try {
      scan.read(segment, from.segment().bytes(), to.seq(), OpeningProgress.UNWATCHED);
      return Arrays.equals(scan.hash, to.hash());
    } catch (MalformedTrailException | StreamLostException e) {
      return false;
    }
  }

  long seq() {
    return seq;
  }

  byte[] hash() {
    return hash;
  }

  Head.Extent extent(long firstSeq) {
    return new Head.Extent(firstSeq, bytes, minMillis, maxMillis, prunedThrough, tree.peaks());
  }

  /** Whether it holds any record of the application's. */
  boolean hasEvents() {
    return hasEvents;
  }

  /** The records that belong in {@code keys.jsonl}. */
  List<RecordHead> keyRecords() {
    return keyRecords;
  }

  @Nullable RecordHead lastSigned() {
    return lastSigned;
  }

  private void read(Path segment, long offset, long throughSeq, OpeningProgress progress)
      throws IOException {
    try (InputStream in = Files.newInputStream(segment)) {
      in.skipNBytes(offset);
      LineReader lines = new LineReader(in);
      RecordScanner record = new RecordScanner();
      long size = Files.size(segment);
      long stepAt = 0;
      while (seq < throughSeq && lines.next()) {
        if (lines.offset() >= stepAt) {
          stepAt = lines.offset() + STEP_BYTES;
          progress.stepped();
          if (size - stepAt > SHORT_REST_BYTES && progress.isOverdue()) {
            throw new OverdueException();
          }
        }
        record.scan(lines.bytes(), lines.start(), lines.length());
        hashText.truncate(0);
        if (!record.hasStream(streamId)
            || record.seq() != seq + 1
            || !record.hasPrevHash(hashText.hex(hash).array())) {
          throw StreamLostException.damaged(
              "the chain breaks at line " + lines.lineNumber() + " of " + segment.getFileName());
        }
        record.hash(digest, hash);
        tree.add(hash);
        accept(record);
      }
      bytes = Files.size(segment) - lines.tailBytes();
    }
  }

  private void accept(RecordScanner record) throws IOException {
    seq++;
    minMillis = Math.min(minMillis, record.timestampMillis());
    maxMillis = Math.max(maxMillis, record.timestampMillis());
    RecordHead head = record.isOrdinary() ? null : record.toHead();
    SystemAction action = head == null ? null : head.systemAction();
    hasEvents |= action == null;
    if (head != null && action != null && action.signed()) {
      if (!head.signed()) {
        throw StreamLostException.damaged("record " + seq + " has lost its signature");
      }
      lastSigned = head;
      prunedThrough = Math.max(prunedThrough, head.prunedThroughSeq());
      if (head.seq() == 1 || head.nextKey() != null) {
        keyRecords.add(head);
      }
    } else if (lastSigned != null
        && record.timestampMillis() - lastSigned.timestampMillis() > Format.MAX_UNSIGNED_MILLIS) {
      throw StreamLostException.damaged("record " + seq + " is long after the last signature");
    }
  }
}
