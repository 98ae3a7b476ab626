package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.query.Cursor;
import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Trail;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Backups and clones: what is honest passes, and what cannot be told from an attack is named. */
class CopiesTest {
  @TempDir Path trail;

  private final TestStream stream = TestStream.closed();

  @ParameterizedTest
  @ValueSource(ints = {0, 100, 700})
  void aPlainFileThatTheSealedOneBeginsWithIsALeftover(int length) throws IOException {
    Path directory = stream.writeTo(trail);
    byte[] segment = TestStream.text(stream.lines.subList(5, 10)).getBytes(UTF_8);
    Files.write(TestStream.plain(directory, 6), Arrays.copyOf(segment, length));

    StreamReport report = Verdicts.sound(trail);
    assertThat(report.complete()).isTrue();
    assertThat(Verdicts.note(report.notes(), Note.Kind.TWO_FORMS))
        .contains("0006.jsonl.zst counts");
  }

  @Test
  void eitherFormOfASegmentMustAgreeWithTheOther() throws IOException {
    Path directory = stream.writeTo(trail);
    Files.writeString(
        TestStream.plain(directory, 6), stream.line(6).replace(":105,", ":905,") + "\n");
    assertThat(Verdicts.broken(trail, Break.Kind.RECORD).reason()).contains("the same segment");

    TestStream.seal(TestStream.plain(directory, 6));
    stream.writePlainTo(trail);
    assertThat(Verdicts.broken(trail, Break.Kind.RECORD).reason()).contains("the same segment");
  }

  @Test
  void aCopyTakenDuringARotationIsNamed() throws IOException {
    Path directory = stream.writePlainTo(trail);
    Files.writeString(TestStream.plain(directory, 6), stream.line(6) + "\n");
    assertThat(Verdicts.broken(trail, Break.Kind.SEQUENCE).reason())
        .contains("while the agent wrote");

    Files.delete(TestStream.plain(directory, 6));
    assertThat(Verdicts.broken(trail, Break.Kind.SEQUENCE).reason())
        .contains("while that was sealed");

    Files.delete(TestStream.plain(directory, 11));
    assertThat(Verdicts.broken(trail, Break.Kind.END).reason()).contains("while the agent wrote");
  }

  @Test
  void theAnchorOfAClonedVolumeIsNamed() throws IOException {
    TestStream clone = TestStream.closed().signed("start", "\"host\":\"b\"").events(3);
    stream.signed("start", "\"host\":\"a\"").events(1).writeTo(trail);

    assertThat(Verdicts.broken(trail, Break.Kind.ANCHOR, clone.anchor(16)).reason())
        .contains("cloned");
    assertThat(Verdicts.broken(trail, Break.Kind.ANCHOR, clone.anchor(18)).reason())
        .contains("cloned");
  }

  @Test
  void aStreamThatNobodyVouchesForIsReadWhole() throws IOException {
    new TestStream(0, "", "auditknot.access")
        .events(1)
        .rotate()
        .later(TestStream.MINUTE)
        .unsigned("auditknot.access", "")
        .rotate()
        .unsigned("auditknot.access", "")
        .stop()
        .writeTo(trail);
    VerifyOptions options = VerifyOptions.DEFAULTS.withIdentity(TestStream.pair(9).verifying());
    Filter later = Filter.ALL.since(Instant.parse("2026-03-01T09:00:30Z"));

    assertThat(Verdicts.of(trail, options.withLast(1)).broken().kind())
        .isEqualTo(Break.Kind.IDENTITY);
    assertThat(Answer.to(Trail.at(trail).with(options), later).report().intact()).isFalse();
    assertThat(
            Trail.at(trail).with(options).newest(Filter.ALL.withSystem(), 1, record -> {}).intact())
        .isFalse();
  }

  @Test
  void aQueryDoesNotStopEarlyInAStreamThatNobodyVouchesFor() throws IOException {
    new TestStream(0, "", "auditknot.access")
        .unsigned("auditknot.access", "")
        .rotate()
        .events(1)
        .stop()
        .writeTo(trail);
    Trail vouched =
        Trail.at(trail).with(VerifyOptions.DEFAULTS.withIdentity(TestStream.pair(9).verifying()));

    assertThat(
            vouched
                .page(Filter.ALL.withSystem(), Cursor.START, 1, record -> true)
                .report()
                .intact())
        .isFalse();
  }
}
