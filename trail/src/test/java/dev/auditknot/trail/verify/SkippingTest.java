package dev.auditknot.trail.verify;

import static dev.auditknot.trail.verify.TestStream.MINUTE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.query.Cursor;
import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Trail;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A query passes over a segment only on signed bounds. */
class SkippingTest {
  private static final Instant HALF_PAST = Instant.parse("2026-03-01T09:30:00Z");

  @TempDir Path trail;

  /** Events 2 and 3 at 9:00, 5 and 6 at 9:20, 8 and 9 at 9:40, and 11 at 10:00. */
  private final TestStream stream =
      new TestStream()
          .events(2)
          .rotate()
          .later(20 * MINUTE)
          .events(2)
          .rotate()
          .later(20 * MINUTE)
          .events(2)
          .rotate()
          .later(20 * MINUTE)
          .events(1);

  @Test
  void segmentsOutsideTheTimesAreNotRead() throws IOException {
    Path directory = stream.writeTo(trail);
    Files.writeString(TestStream.sealed(directory, 5), "damaged");

    Answer answer = Answer.to(trail, Filter.ALL.since(HALF_PAST));

    assertThat(answer.seqs()).containsExactly(8L, 9L, 11L);
    assertThat(answer.stream().unreadRecords()).isEqualTo(7);
    assertThat(Answer.to(trail, Filter.ALL.until(HALF_PAST.minusSeconds(600))).seqs())
        .containsExactly(2L, 3L);
    assertThat(Answer.to(trail, Filter.ALL.until(HALF_PAST)).report().intact()).isFalse();
  }

  @Test
  void editedBoundsHideNothing() throws IOException {
    stream.keyLines.replaceAll(
        line -> line.replace("_ts\":\"2026-03-01T09:40", "_ts\":\"2026-03-01T09:10"));
    stream.writeTo(trail);

    assertThat(Answer.to(trail, Filter.ALL.since(HALF_PAST)).seqs()).containsExactly(8L, 9L, 11L);
  }

  @Test
  void boundsSignedByAnotherKeyHideNothing() throws IOException {
    String forged =
        new TestStream()
            .events(2)
            .rotate()
            .events(2)
            .signedBy(
                9,
                "auditknot.checkpoint",
                "\"segment\":{\"first_seq\":5,\"min_ts\":\"2020-01-01T00:00:00Z\",\"max_ts\":\"2020-01-01T00:00:00Z\"},\"next_key\":\""
                    + TestStream.pair(2).verifying().base64()
                    + "\"")
            .last();
    stream.keyLines.set(2, forged);
    stream.writeTo(trail);

    assertThat(Answer.to(trail, Filter.ALL.since(HALF_PAST.minusSeconds(600))).seqs())
        .containsExactly(5L, 6L, 8L, 9L, 11L);
  }

  @Test
  void aSkippedSegmentDoesNotCoverForRewritingTheOneBefore() throws IOException {
    Path directory = stream.writePlainTo(trail);
    TestStream forged = new TestStream().events(2).unsigned("account.forged", "");
    Files.writeString(TestStream.plain(directory, 1), forged.text());

    Answer answer = Answer.to(trail, Filter.ALL.until(HALF_PAST.minusSeconds(600)));

    assertThat(answer.stream().broken().kind()).isEqualTo(Break.Kind.KEYS);
  }

  @Test
  void removedSegmentsAreABreakWhereTheQueryWouldHaveReadThem() throws IOException {
    Files.delete(TestStream.sealed(stream.writeTo(trail), 1));

    assertThat(Answer.to(trail, Filter.ALL.since(HALF_PAST)).seqs()).containsExactly(8L, 9L, 11L);
    assertThat(Answer.to(trail, Filter.ALL.until(HALF_PAST)).stream().broken().kind())
        .isEqualTo(Break.Kind.BEGINNING);
    assertThat(Trail.at(trail).page(Filter.ALL, Cursor.START, 1, record -> true).report().intact())
        .isFalse();
  }

  @Test
  void aRetentionRecordIsFoundOutsideTheTimes() throws IOException {
    Files.delete(TestStream.sealed(stream.retention(4).rotate().writeTo(trail), 1));

    Answer answer = Answer.to(trail, Filter.ALL.until(HALF_PAST));

    assertThat(answer.seqs()).containsExactly(5L, 6L);
    assertThat(answer.report().hasNote(Note.Kind.PRUNED)).isTrue();
  }

  @Test
  void aSegmentWithAnAnchorIsRead() throws IOException {
    stream.writeTo(trail);
    Trail anchored =
        Trail.at(trail).with(Verdicts.anchored(new Anchor(stream.id, 6, "1".repeat(64))));

    assertThat(Answer.to(anchored, Filter.ALL.since(HALF_PAST)).stream().broken().kind())
        .isEqualTo(Break.Kind.ANCHOR);
  }

  @Test
  void theRecordThatClosesASegmentIsFoundByItsOwnTime() throws IOException {
    new TestStream().events(1).later(40 * MINUTE).rotate().writeTo(trail);

    assertThat(Answer.to(trail, Filter.ALL.withSystem().since(HALF_PAST)).seqs())
        .containsExactly(3L);
  }
}
