package dev.auditknot.agent.report.coverage;

import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.agent.report.page.Tag;
import dev.auditknot.agent.report.page.Timeline;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A time in which no record shows an agent of a service running.
 *
 * @param before the last record before it
 * @param after the first record after it
 */
record Absence(
    String service,
    long fromMillis,
    long toMillis,
    Cause cause,
    @Nullable Ref before,
    @Nullable Ref after) {

  /** What the records show of how it began. */
  enum Cause {
    CLEAN_STOP("Clean stop", Timeline.Shade.STOPPED),
    CRASH("Crash: no stop record", Timeline.Shade.CRASHED),
    NO_STOP("No stop record: killed, cut off, or idle and still running", Timeline.Shade.CRASHED),
    UNREAD("Unknown: records are broken or were not read", Timeline.Shade.UNKNOWN),
    PRUNED("Unknown: retention deleted records that may cover it", Timeline.Shade.UNKNOWN),
    NOT_BEGUN("Before the service's first record", Timeline.Shade.UNKNOWN);

    final String label;
    final Timeline.Shade shade;

    Cause(String label, Timeline.Shade shade) {
      this.label = label;
      this.shade = shade;
    }

    static Cause of(Run.End end) {
      return valueOf(end.name());
    }

    Tag tag() {
      return new Tag(name().toLowerCase(Locale.ROOT), label);
    }
  }

  long lengthMillis() {
    return toMillis - fromMillis;
  }
}
