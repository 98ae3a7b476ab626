package dev.auditknot.agent.report.activity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.agent.report.gather.Period;
import dev.auditknot.agent.report.gather.Top;
import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.agent.report.page.Table;
import dev.auditknot.agent.report.page.Trend;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What is given up to bound memory is never more than the report says. */
class TallyBoundsTest {
  private static final long DAY = Duration.ofDays(1).toMillis();
  private static final Period PERIOD = new Period(0, DAY, DAY);

  @Test
  void tallyIsNeverTooHighAndTooLowOnlyByWhatItStates() {
    Random random = new Random(1);
    Tally tally = new Tally();
    Map<Object, Long> exact = new HashMap<>();
    Call call =
        new Call(
            new Ref("s", 1), 0, "a", "success", null, null, null, null, null, null, null, false);
    for (int i = 0; i < 100_000; i++) {
      String actor = "u" + (int) (Math.pow(random.nextDouble(), 4) * 100_000);
      exact.merge(actor, 1L, Long::sum);
      tally.add(call, actor);
    }

    Table table = tally.table("t", "T", "id:Id", Tally.Shape.CALLS, PERIOD);

    assertThat(table.exact()).isFalse();
    assertThat(table.total()).isLessThanOrEqualTo(exact.size());
    assertThat(table.rows()).hasSize(Top.MAX_ROWS).anyMatch(row -> (long) row.get(2) > 0);
    for (List<Object> row : table.rows()) {
      long calls = (long) row.get(1);
      assertThat(exact.get(row.get(0))).isBetween(calls, calls + (long) row.get(2));
    }
  }

  @Test
  void seriesKeepsEachCountInItsStepHoweverItWidens() {
    Random random = new Random(2);
    for (long span = 1000; span < 100_000 * DAY; span *= 3) {
      long from = random.nextLong(-1000 * DAY, 30_000 * DAY);
      long[] times = random.longs(200, from, from + span).toArray();
      Series series = new Series();
      LongStream.of(times).forEach(series::add);
      Period period = new Period(from, from + span, from + span - 1);

      Trend trend = series.over(period);

      Long[] expected = new Long[trend.counts().size()];
      Arrays.fill(expected, 0L);
      for (long time : times) {
        expected[(int) ((time - trend.from().toEpochMilli()) / trend.step().toMillis())]++;
      }
      assertThat(trend.counts()).containsExactly(expected).hasSizeLessThan(100);
      assertThat(trend.step()).isEqualTo(new Series().over(period).step());
    }
  }
}
