package dev.auditknot.agent.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.verify.StreamReport;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class MarksTest {
  private static final String STREAM = "a".repeat(32);

  private final BackgroundCheck check = new BackgroundCheck(null, Runnable::run);

  @Test
  void aFollowersOwnPositionIsNeitherAnAnchorNorASignature() throws IOException {
    Marks marks = new Marks(check, List.of(verdict(5, 3)));
    marks.add(List.of(verdict(5, 8)));
    assertThat(marks.of(record(3))).isEqualTo(Mark.ANCHORED);
    assertThat(marks.of(record(5))).isEqualTo(Mark.SIGNED);
    assertThat(marks.of(record(6))).isEqualTo(Mark.UNSIGNED);
  }

  @Test
  void aRecordWithNoVerdictIsNotProven() throws IOException {
    assertThat(new Marks(check, List.of()).of(record(1))).isEqualTo(Mark.BROKEN);
  }

  private static StreamReport verdict(long signed, long anchored) {
    return new StreamReport(
        STREAM,
        "shop",
        StreamReport.Status.OPEN,
        1,
        9,
        signed,
        anchored,
        0,
        0,
        "",
        null,
        List.of(),
        List.of(),
        List.of(),
        0);
  }

  private static TrailRecord record(long seq) throws IOException {
    String line =
        """
        {"audit":true,"v":1,"stream":"%s","seq":%s,"event_id":"e","ts":"2026-03-01T00:00:00.000Z",\
        "service":"shop","action":"a.b","outcome":"success","actor":{"type":"user"},"prev_hash":"%s"}""";
    return TrailRecord.parse(line.formatted(STREAM, seq, "0".repeat(64)).getBytes(UTF_8));
  }
}
