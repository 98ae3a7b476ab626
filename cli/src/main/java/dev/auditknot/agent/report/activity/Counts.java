package dev.auditknot.agent.report.activity;

import dev.auditknot.agent.report.gather.Period;
import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.agent.report.page.Trend;
import org.jspecify.annotations.Nullable;

/** The calls of one actor, one action or a whole report. */
public final class Counts {
  private final Series series = new Series();
  long calls;
  long denied;
  long failed;
  long pending;
  private @Nullable Ref first;
  private @Nullable Ref last;

  public void add(Call call) {
    calls++;
    denied += call.denied() ? 1 : 0;
    failed += call.failed() ? 1 : 0;
    pending += call.pending() ? 1 : 0;
    series.add(call.millis());
    first = first == null ? call.ref() : first;
    last = call.ref();
  }

  public long calls() {
    return calls;
  }

  public Trend overTime(Period period) {
    return series.over(period);
  }

  @Nullable Ref first() {
    return first;
  }

  @Nullable Ref last() {
    return last;
  }
}
