package dev.auditknot.agent.report.activity;

import dev.auditknot.agent.report.gather.Period;
import dev.auditknot.agent.report.page.Trend;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.LongStream;

/** Counts over a span that is not known beforehand: the steps widen as the span grows. */
final class Series {
  private static final int MAX_STEPS = 96;
  private static final long MINUTE = 60_000;
  private static final long DAY = 1440 * MINUTE;
  private static final long WEEK = 7 * DAY;

  /** Each divides the next, so widening never splits a count. */
  private static final long[] STEPS = {
    MINUTE,
    10 * MINUTE,
    60 * MINUTE,
    DAY / 4,
    DAY,
    WEEK,
    4 * WEEK,
    52 * WEEK,
    520 * WEEK,
    5200 * WEEK
  };

  /** A Monday, for weeks to begin on. */
  private static final long ORIGIN = 4 * DAY;

  private int level;
  private long first;
  private long[] counts = {};

  void add(long millis) {
    cover(millis);
    counts[(int) (index(millis) - first)]++;
  }

  /** All series of a report get the same steps, given that the period holds all that was added. */
  Trend over(Period period) {
    Series wide = new Series();
    wide.level = level;
    wide.first = first;
    wide.counts = counts;
    wide.cover(period.fromMillis());
    wide.cover(period.lastMillis());
    long step = STEPS[wide.level];
    return new Trend(
        Instant.ofEpochMilli(ORIGIN + wide.first * step),
        Duration.ofMillis(step),
        LongStream.of(wide.counts).boxed().toList());
  }

  private long index(long millis) {
    return Math.floorDiv(millis - ORIGIN, STEPS[level]);
  }

  private void cover(long millis) {
    if (counts.length == 0) {
      first = index(millis);
      counts = new long[1];
    }
    while (true) {
      long from = Math.min(first, index(millis));
      long length = Math.max(first + counts.length - 1, index(millis)) - from + 1;
      if (length == counts.length) {
        return;
      } else if (length <= MAX_STEPS || level == STEPS.length - 1) {
        regroup(from, length, 1);
        return;
      }
      long factor = STEPS[level + 1] / STEPS[level];
      level++;
      long wideFirst = Math.floorDiv(first, factor);
      regroup(wideFirst, Math.floorDiv(first + counts.length - 1, factor) - wideFirst + 1, factor);
    }
  }

  private void regroup(long newFirst, long length, long factor) {
    long[] regrouped = new long[(int) length];
    for (int i = 0; i < counts.length; i++) {
      regrouped[(int) (Math.floorDiv(first + i, factor) - newFirst)] += counts[i];
    }
    first = newFirst;
    counts = regrouped;
  }
}
