package dev.auditknot.agent.writer;

import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.SystemRecord;
import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.write.Details;
import java.util.Locale;
import java.util.Map;

/** Events that are not in the trail, for one reason. */
record Gap(Reason reason, long count, long fromMillis, long toMillis) {
  enum Reason {
    QUEUE_FULL,
    WRITER_STALLED,
    WRITE_FAILED,
    SYNC_FAILED,
    SEGMENT_LOST,
    CAPTURE_FAILED,
    /** Not lost, but written to standard output while the trail could not be opened. */
    SENT_TO_STDOUT;

    String tag() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  Gap plus(Gap other) {
    return new Gap(
        reason,
        count + other.count,
        Math.min(fromMillis, other.fromMillis),
        Math.max(toMillis, other.toMillis));
  }

  SystemRecord toRecord(long nowMillis) {
    Map<String, Object> detail = Details.of("count", count, "reason", reason.tag());
    detail.put("from_ts", Timestamps.format(fromMillis));
    detail.put("to_ts", Timestamps.format(toMillis));
    return new SystemRecord(SystemAction.GAP, nowMillis, detail);
  }
}
