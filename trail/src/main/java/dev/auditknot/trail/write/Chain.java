package dev.auditknot.trail.write;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.auditknot.trail.format.Envelope;
import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.format.RecordBody;
import dev.auditknot.trail.format.Sha256;
import dev.auditknot.trail.format.SigningKey;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.SystemRecord;
import dev.auditknot.trail.format.Tree;
import dev.auditknot.trail.write.Head.Extent;
import dev.auditknot.trail.write.Head.KeyChange;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns bodies into chained lines in a buffer, with no allocation for an unsigned one. It touches
 * no file. After any exception it must be {@link #reset}. One thread owns it.
 */
final class Chain {
  private static final byte[] PREV_HASH = ",\"prev_hash\":\"".getBytes(US_ASCII);

  private final Envelope envelope;
  private final JsonBuffer lines = new JsonBuffer(16 * 1024);
  private final byte[] hash = new byte[Sha256.BYTES];

  private MessageDigest digest = Sha256.newDigest();
  private Tree tree = new Tree();

  /** The head before the buffered lines. */
  private Head base;

  private long seq;
  private long minMillis;
  private long maxMillis;

  Chain(String streamId, String serviceName, Head head) {
    envelope = new Envelope(streamId, serviceName);
    base = head;
    reset(head);
  }

  JsonBuffer lines() {
    return lines;
  }

  long seq() {
    return seq;
  }

  /** Empties the buffer and goes on from the head. */
  void reset(Head head) {
    base = head;
    seq = head.seq();
    minMillis = head.segment().minMillis();
    maxMillis = head.segment().maxMillis();
    System.arraycopy(head.hash(), 0, hash, 0, hash.length);
    digest.reset();
    tree.restore(seq - head.segment().firstSeq() + 1, head.segment().peaks());
    lines.truncate(0);
  }

  /** Appends an unsigned line, unless that takes a segment that is not empty past the size. */
  boolean append(RecordBody body, long maxSegmentBytes) {
    int start = lines.length();
    encode(body);
    long before = base.segment().bytes();
    if (before + lines.length() > maxSegmentBytes && before + start > 0) {
      lines.truncate(start);
      return false;
    }
    link(start, body);
    return true;
  }

  /**
   * Appends a signed line to an empty buffer.
   *
   * @param nextKey the key that the record names as {@code next_key}, if any
   * @return the head after it
   */
  Head appendSigned(SystemRecord record, SigningKey.@Nullable Pair nextKey, boolean closesSegment) {
    encode(withRoot(record));
    base.key().signing().signLine(lines);
    KeyChange change = nextKey == null ? null : new KeyChange(lines.toByteArray(), closesSegment);
    link(0, record);
    renewDigests();
    return new Head(
        seq,
        hash.clone(),
        nextKey == null ? base.key() : nextKey,
        seq,
        record.timestampMillis(),
        extent(lines.length(), Extent.prunedBy(record.action(), record.detail())),
        change);
  }

  /** The head after the buffered unsigned lines. */
  Head head() {
    return headAt(seq, hash.clone(), lines.length());
  }

  /**
   * The head after those of the buffered unsigned lines that lie whole within the first bytes. The
   * chain must then be {@link #reset}.
   */
  Head headWithin(long bytes) {
    long last = base.seq();
    byte[] lastHash = base.hash();
    int end = 0;
    tree.restore(last - base.segment().firstSeq() + 1, base.segment().peaks());
    for (int i = 0; i < Math.min(bytes, lines.length()); i++) {
      if (lines.array()[i] == '\n') {
        last++;
        lastHash = Sha256.of(Arrays.copyOfRange(lines.array(), end, i));
        tree.add(lastHash);
        end = i + 1;
      }
    }
    return end == 0 ? base : headAt(last, lastHash, end);
  }

  /**
   * A digest that has once run without the JIT's intrinsic keeps a work array, and clears it after
   * each hash. A new one never makes that array.
   */
  private void renewDigests() {
    digest = Sha256.newDigest();
    Tree renewed = new Tree();
    renewed.restore(tree.size(), tree.peaks());
    tree = renewed;
  }

  private SystemRecord withRoot(SystemRecord record) {
    SystemAction action = record.action();
    if (tree.size() == 0 || (action != SystemAction.CHECKPOINT && action != SystemAction.STOP)) {
      return record;
    }
    Map<String, Object> detail = new LinkedHashMap<>(record.detail());
    detail.put(Tree.FIELD, tree.detail(base.segment().firstSeq()));
    return new SystemRecord(action, record.timestampMillis(), detail);
  }

  private Head headAt(long lastSeq, byte[] lastHash, int bytes) {
    return new Head(
        lastSeq,
        lastHash,
        base.key(),
        base.signedSeq(),
        base.signedMillis(),
        extent(bytes, 0),
        null);
  }

  private Extent extent(int bytes, long prunedThrough) {
    Extent before = base.segment();
    return new Extent(
        before.firstSeq(),
        before.bytes() + bytes,
        minMillis,
        maxMillis,
        Math.max(before.prunedThrough(), prunedThrough),
        tree.peaks());
  }

  private void encode(RecordBody body) {
    envelope.append(seq + 1, body.timestampMillis(), lines);
    int bodyStart = lines.length();
    body.writeFields(lines);
    if (lines.length() - bodyStart > Format.MAX_BODY_BYTES) {
      throw new IllegalArgumentException("a record's fields do not fit in a line");
    }
    lines.raw(PREV_HASH).hex(hash).ascii('"').ascii('}');
  }

  private void link(int start, RecordBody body) {
    digest.update(lines.array(), start, lines.length() - start);
    Sha256.finish(digest, hash, 0);
    tree.add(hash);
    lines.ascii('\n');
    seq++;
    minMillis = Math.min(minMillis, body.timestampMillis());
    maxMillis = Math.max(maxMillis, body.timestampMillis());
  }
}
