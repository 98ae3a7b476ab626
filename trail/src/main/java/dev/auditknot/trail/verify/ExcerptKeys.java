package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.proof.Root;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One stream's part of signed.jsonl. It checks every signature and token, reads only as far as it
 * is asked, and forgets what the exported records have passed.
 */
final class ExcerptKeys {
  /** Eleven months of key changes in one segment, which only a log file has, take a third of it. */
  private static final int MAX_HELD = 100_000;

  /**
   * A signed record that holds.
   *
   * @param keySinceSeq the record that made its key current; 0 for the first key
   * @param keyAfter the key that is current after it
   * @param stamped whether it has a token, trusted or not
   * @param timestamp its earliest trusted token
   */
  record Signed(
      String hash,
      @Nullable Root root,
      long keySinceSeq,
      VerifyingKey keyAfter,
      boolean stamped,
      @Nullable Timestamp timestamp) {}

  private final String stream;
  private final ExportLines lines;
  private final TimestampCheck timestamps;
  private final Map<Long, List<Anchor>> anchors;
  private final NavigableMap<Long, Signed> held = new TreeMap<>();
  private final RecordHead first;
  private final VerifyingKey firstKey;
  private VerifyingKey key;
  private long keySinceSeq;
  private long lastSeq;

  ExcerptKeys(String stream, ExportLines lines, TimestampCheck timestamps, List<Anchor> anchors)
      throws BrokenException, IOException {
    this.stream = stream;
    this.lines = lines;
    this.timestamps = timestamps;
    this.anchors = anchors.stream().collect(Collectors.groupingBy(Anchor::seq));
    RecordHead start = lines.take(stream, 1);
    VerifyingKey named = start == null ? null : keyOf(start, true);
    if (start == null || named == null) {
      throw lines
          .place()
          .broken(
              Break.Kind.BEGINNING,
              1,
              "the stream's first record is missing, or lacks the key that the stream id is made from");
    }
    first = start;
    firstKey = named;
    key = named;
    add(start);
  }

  RecordHead first() {
    return first;
  }

  /** Null if there is no signed record at this seq. */
  @Nullable Signed at(long seq) throws BrokenException, IOException {
    for (RecordHead next; (next = lines.take(stream, seq)) != null; ) {
      add(next);
    }
    return held.get(seq);
  }

  /** Holds an exported record against what else is known of its seq, and returns its own entry. */
  @Nullable Signed reach(RecordHead record, Place place) throws BrokenException, IOException {
    for (RecordHead next; (next = lines.take(stream, record.seq())) != null; ) {
      forgetBefore(record.seq());
      add(next);
    }
    forgetBefore(record.seq());
    requireAnchor(record, place);
    Signed same = held.get(record.seq());
    Map.Entry<Long, Signed> before = held.lowerEntry(record.seq());
    if (same != null && !same.hash().equals(record.hash())) {
      throw place.broken(
          Break.Kind.PROOF, record.seq(), "signed.jsonl has another record at this seq");
    } else if (record.signed()) {
      requireSigned(record, before == null ? firstKey : before.getValue().keyAfter(), place);
    }
    return same;
  }

  /** Checks what no record needed. */
  void finish() throws BrokenException, IOException {
    for (RecordHead next; (next = lines.take(stream, Long.MAX_VALUE)) != null; ) {
      held.clear();
      add(next);
    }
    timestamps.requireNoneBefore(Long.MAX_VALUE);
  }

  /** Keeps the last one before the seq, for its key. */
  private void forgetBefore(long seq) {
    Long kept = held.lowerKey(seq);
    if (kept != null) {
      held.headMap(kept).clear();
    }
  }

  private void add(RecordHead record) throws BrokenException, IOException {
    Place place = lines.place();
    if (record.seq() <= lastSeq) {
      throw place.broken(Break.Kind.SEQUENCE, record.seq(), "signed records are repeated or moved");
    } else if (held.size() == MAX_HELD) {
      throw new IOException(place.file() + " has more than 100,000 signed records for one segment");
    }
    lastSeq = record.seq();
    requireSigned(record, key, place);
    requireAnchor(record, place);
    VerifyingKey next = keyOf(record, false);
    key = next == null ? key : next;
    timestamps.requireNoneBefore(record.seq());
    boolean stamped = timestamps.hasNext(record.seq());
    held.put(
        record.seq(),
        new Signed(
            record.hash(),
            Root.statedBy(record),
            keySinceSeq,
            key,
            stamped,
            timestamps.earliest(record)));
    keySinceSeq = next == null ? keySinceSeq : record.seq();
  }

  private static void requireSigned(RecordHead record, VerifyingKey signer, Place place)
      throws BrokenException {
    if (!record.isSignedBy(signer)) {
      throw place.broken(
          Break.Kind.SIGNATURE,
          record.seq(),
          "the signature does not match the key in force: the record was changed, or a key change before it was removed");
    }
  }

  private void requireAnchor(RecordHead record, Place place) throws BrokenException {
    if (anchors.getOrDefault(record.seq(), List.of()).stream()
        .anyMatch(anchor -> !anchor.prevHash().equals(record.prevHash()))) {
      throw place.broken(
          Break.Kind.ANCHOR,
          record.seq(),
          "prev_hash differs from the anchor's: records before this one were rewritten");
    }
  }

  private @Nullable VerifyingKey keyOf(RecordHead record, boolean ofStream) throws BrokenException {
    try {
      return ofStream ? record.streamKey() : record.nextKey();
    } catch (MalformedTrailException e) {
      throw lines.place().broken(Break.Kind.RECORD, record.seq(), String.valueOf(e.getMessage()));
    }
  }
}
