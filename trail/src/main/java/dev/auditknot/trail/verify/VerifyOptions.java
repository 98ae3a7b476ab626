package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.VerifyingKey;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What to verify against.
 *
 * @param identity a key that must vouch for every stream
 * @param last in each stream directory, read only the segments with this many newest records
 * @param onBytesRead told, from several threads, how far the files have been read
 */
public record VerifyOptions(
    List<Anchor> anchors, @Nullable VerifyingKey identity, long last, LongConsumer onBytesRead) {

  /** Every record, with no anchor and no identity. */
  public static final VerifyOptions DEFAULTS =
      new VerifyOptions(List.of(), null, Long.MAX_VALUE, bytes -> {});

  public VerifyOptions {
    anchors = List.copyOf(anchors);
    if (last < 1) {
      throw new IllegalArgumentException("last must be 1 or more");
    }
  }

  public VerifyOptions withAnchors(List<Anchor> value) {
    return new VerifyOptions(value, identity, last, onBytesRead);
  }

  public VerifyOptions withIdentity(VerifyingKey value) {
    return new VerifyOptions(anchors, value, last, onBytesRead);
  }

  public VerifyOptions withLast(long value) {
    return new VerifyOptions(anchors, identity, value, onBytesRead);
  }
}
