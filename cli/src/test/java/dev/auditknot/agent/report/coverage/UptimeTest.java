package dev.auditknot.agent.report.coverage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.gather.Period;
import dev.auditknot.agent.report.gather.Scope;
import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.query.TrailRecord;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What is given up to bound memory is never more than the report says. */
class UptimeTest {
  private static final long DAY = Duration.ofDays(1).toMillis();

  @Test
  void aLongAbsenceSurvivesEndlessShortOnes() throws IOException {
    Uptime uptime = new Uptime("bank", new Scope(null, null, null));
    Runs runs = new Runs(uptime::add, true);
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
