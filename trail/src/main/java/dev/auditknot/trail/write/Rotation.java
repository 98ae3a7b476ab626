package dev.auditknot.trail.write;

import java.util.concurrent.TimeUnit;

/** When a segment is finished. */
record Rotation(long maxBytes, boolean daily) {
  static final Rotation NEVER = new Rotation(Long.MAX_VALUE, false);

  /** Leaves room for the signed records that end a segment. */
  private static final int CLOSING_BYTES = 2048;

  static Rotation of(TrailSettings settings) {
    return new Rotation(settings.rotateBytes() - CLOSING_BYTES, settings.rotateDaily());
  }

  /** Any other day counts, so a clock that was far ahead does not hold a segment open. */
  boolean isDue(long segmentBytes, long segmentMillis, long nowMillis) {
    return segmentBytes > 0
        && (segmentBytes > maxBytes || (daily && day(segmentMillis) != day(nowMillis)));
  }

  private static long day(long epochMillis) {
    return Math.floorDiv(epochMillis, TimeUnit.DAYS.toMillis(1));
  }
}
