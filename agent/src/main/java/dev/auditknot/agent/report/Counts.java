package dev.auditknot.agent.report;

import dev.auditknot.agent.report.page.Ref;
import org.jspecify.annotations.Nullable;

/** The calls of one actor, one action or a whole report. */
final class Counts {
  final Series series = new Series();
  long calls;
  long denied;
  long failed;
  long pending;
  private @Nullable Ref first;
  private @Nullable Ref last;

  void add(Call call) {
    calls++;
    denied += call.denied() ? 1 : 0;
    failed += call.failed() ? 1 : 0;
    pending += call.pending() ? 1 : 0;
    series.add(call.millis());
    first = first == null ? call.ref() : first;
    last = call.ref();
  }

  @Nullable Ref first() {
    return first;
  }

  @Nullable Ref last() {
    return last;
  }
}
