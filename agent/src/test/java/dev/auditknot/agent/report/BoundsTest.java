package dev.auditknot.agent.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.agent.report.page.Table;
import dev.auditknot.agent.report.page.Trend;
import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.query.TrailRecord;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What is given up to bound memory is never more than the report says. */
class BoundsTest {
  private static final long DAY = Duration.ofDays(1).toMillis();
  private static final Period PERIOD = new Period(0, DAY, DAY);

  @Test
  void tallyIsNeverTooHighAndTooLowOnlyByWhatItStates() {
    Random random = new Random(1);
    Tally tally = new Tally();
    Map<Object, Long> exact = new HashMap<>();
    Call call = new Call(new Ref("s", 1), 0, "a", "success", null, null, null, null, null, false);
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

  @Test
  void aLongAbsenceSurvivesEndlessShortOnes() throws IOException {
    Uptime uptime = new Uptime("bank", new Scope(null, null, null));
    Runs runs = new Runs(uptime::add);
    long millis = 0;
    for (int i = 0; i <= Uptime.MAX_STRETCHES; i++) {
      millis += i == 7 ? DAY : 1500;
      runs.accept(entry(2 * i + 1, millis, "start"));
      runs.accept(entry(2 * i + 2, millis, "stop"));
    }

    assertThat(uptime.absences(new Period(1500, millis, millis), List.of()))
        .extracting(Absence::lengthMillis)
        .containsExactly(DAY);
    assertThat(uptime.closedMillis()).isEqualTo(2000);
  }

  private static Entry entry(long seq, long millis, String action) throws IOException {
    String line =
        "{'audit':true,'v':1,'stream':'%s','seq':%d,'event_id':'019ca8a1-28e0-7000-8f55-ff16f66f4336','ts':'%s','service':'bank','action':'auditknot.%s','outcome':'success','actor':{'type':'system'},'prev_hash':'%s'}"
            .formatted("a".repeat(32), seq, Timestamps.format(millis), action, "0".repeat(64));
    return Entry.of(TrailRecord.parse(line.replace('\'', '"').getBytes(UTF_8)));
  }
}
