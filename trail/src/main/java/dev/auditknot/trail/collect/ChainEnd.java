package dev.auditknot.trail.collect;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import org.jspecify.annotations.Nullable;

/**
 * The end of a chain, and the rules for the record that may come next.
 *
 * @param key the key in force; null before the first record
 * @param signed the last signed record, up to which nothing can be displaced
 */
record ChainEnd(long seq, String hash, @Nullable VerifyingKey key, Signed signed) {
  private static final String NOT_VOUCHED = "the identity key does not vouch for this stream";

  static final ChainEnd EMPTY =
      new ChainEnd(
          0, Format.FIRST_PREV_HASH, null, new Signed(0, Format.FIRST_PREV_HASH, 0, false));

  /**
   * @param ofAccessLog whether the stream only records who read the trail
   */
  record Signed(long seq, String hash, long millis, boolean ofAccessLog) {}

  /** Whether the record closes its segment and names the key of the next. */
  static boolean endsSegment(RecordHead record) throws MalformedTrailException {
    return record.closesSegment() && record.nextKey() != null;
  }

  boolean isFollowedBy(RecordHead record) {
    return record.seq() == seq + 1 && record.prevHash().equals(hash);
  }

  boolean isSigner(RecordHead record) {
    return key != null && record.isSignedBy(key);
  }

  /** What {@code verify} would hold against a record that follows, or null. */
  @Nullable String objection(RecordHead record, @Nullable VerifyingKey identity) {
    try {
      record.nextKey();
      if (identity != null && signed.ofAccessLog() && !record.isOfAccessLog()) {
        return NOT_VOUCHED;
      }
      return seq == 0 ? objectionToFirst(record, identity) : objectionToLater(record);
    } catch (MalformedTrailException e) {
      return e.getMessage();
    }
  }

  ChainEnd after(RecordHead record) throws MalformedTrailException {
    String next = record.hash();
    if (!record.signed()) {
      return new ChainEnd(record.seq(), next, key, signed);
    }
    VerifyingKey signer = record.seq() == 1 ? record.firstKey() : key;
    VerifyingKey changed = record.nextKey();
    Signed now = new Signed(record.seq(), next, record.timestampMillis(), record.isOfAccessLog());
    return new ChainEnd(record.seq(), next, changed == null ? signer : changed, now);
  }

  /** This chain less its unsigned records. */
  ChainEnd atSignature() {
    return new ChainEnd(signed.seq(), signed.hash(), key, signed);
  }

  private static @Nullable String objectionToFirst(
      RecordHead first, @Nullable VerifyingKey identity) throws MalformedTrailException {
    VerifyingKey own = first.streamKey();
    if (own == null || !first.isSignedBy(own)) {
      return "it is not a start record signed by the key that the stream id is made from";
    }
    return identity == null || first.isOfAccessLog() || first.isVouchedForBy(identity)
        ? null
        : NOT_VOUCHED;
  }

  private @Nullable String objectionToLater(RecordHead record) {
    if (record.signed()) {
      return isSigner(record) ? null : "its signature does not match the key in force";
    }
    SystemAction action = record.systemAction();
    if (action != null && action.signed()) {
      return action.action() + " has no signature";
    }
    return record.timestampMillis() - signed.millis() > Format.MAX_UNSIGNED_MILLIS
        ? "it is more than an hour later than the last signed record"
        : null;
  }
}
