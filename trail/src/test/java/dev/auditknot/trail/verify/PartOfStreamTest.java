package dev.auditknot.trail.verify;

import static dev.auditknot.trail.verify.TestStream.plain;
import static dev.auditknot.trail.verify.TestStream.sealed;
import static dev.auditknot.trail.verify.Verdicts.broken;
import static dev.auditknot.trail.verify.Verdicts.note;
import static dev.auditknot.trail.verify.Verdicts.sound;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.auditknot.trail.verify.Break.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The newest records only, or one segment. */
class PartOfStreamTest {
  @TempDir Path trail;
  private final TestStream stream = TestStream.closed();

  @ParameterizedTest
  @CsvSource({"1,11", "4,11", "5,6", "9,6", "10,1", "999,1"})
  void lastReadsTheSegmentsThatHoldThoseRecords(long records, long firstSeq) throws IOException {
    StreamReport report = last(stream.writeTo(trail), records);

    assertThat(report.firstSeq()).isEqualTo(firstSeq);
    assertThat(report.complete()).isTrue();
  }

  @Test
  void lastSaysWhatItDidNotRead() throws IOException {
    stream.edit(6, ":105,", ":905,").writeTo(trail);

    assertThat(note(last(trail, 4).notes(), Note.Kind.NOT_READ)).contains("before seq 11");
    assertThat(last(trail, 5).broken().seq()).isEqualTo(7);
  }

  @Test
  void lastStillChecksSignaturesBackToTheFirstKey() throws IOException {
    stream.edit(12, ":111,", ":911,").rechain().writeTo(trail);

    assertThat(last(trail, 1).broken().kind()).isEqualTo(Kind.SIGNATURE);
  }

  @Test
  void lastTiesAnUnsignedSegmentToTheKeysFile() throws IOException {
    TestStream open = new TestStream().rotate().events(1);
    open.edit(3, open.hashOf(2), "f".repeat(64)).writeTo(trail);

    assertThat(last(trail, 1).broken().kind()).isEqualTo(Kind.HASH);
  }

  @Test
  void lastReadsEverythingWhereTheKeysFileFails() throws IOException {
    Files.delete(stream.writeTo(trail).resolve("keys.jsonl"));

    assertThat(last(trail, 1).records()).isEqualTo(14);
  }

  @Test
  void aSegmentBesideItsKeysIsFullyChecked() throws IOException {
    Path directory = stream.writeTo(trail);
    assertThat(sound(sealed(directory, 1)).signedThroughSeq()).isEqualTo(5);
    assertThat(sound(sealed(directory, 6)).signedThroughSeq()).isEqualTo(10);

    broken(sealed(stream.edit(6, ":105,", ":905,").rechain().writeTo(trail), 6), Kind.SIGNATURE);
  }

  @Test
  void aLaterSegmentAloneProvesOnlyThatItFitsTogether() throws IOException {
    Path alone = Files.copy(plain(stream.writeTo(trail), 11), plain(trail, 11));

    StreamReport report = sound(alone);

    assertThat(report.signedThroughSeq()).isZero();
    assertThat(report.complete()).isFalse();
    assertThat(note(report.notes(), Note.Kind.NO_KEY)).contains("anyone could have written");
    VerifyOptions identity = VerifyOptions.DEFAULTS.withIdentity(TestStream.pair(9).verifying());
    assertThatThrownBy(() -> Verifier.verify(alone, identity)).hasMessageContaining("keys.jsonl");
  }

  @Test
  void theNextSegmentsFirstRecordPinsAWholeSegment() throws IOException {
    Path directory = stream.writeTo(trail);
    Path segment = sealed(directory, 6);

    assertThat(sound(segment, stream.anchor(11)).anchoredThroughSeq()).isEqualTo(10);
    broken(segment, Kind.ANCHOR, new Anchor(stream.id, 11, "f".repeat(64)));
    assertThatThrownBy(() -> sound(segment, stream.anchor(12)))
        .hasMessageContaining("later segment");
    broken(plain(directory, 11), Kind.ANCHOR, new Anchor(stream.id, 15, stream.hashOf(14)));
  }

  private static StreamReport last(Path path, long records) throws IOException {
    return Verdicts.of(path, VerifyOptions.DEFAULTS.withLast(records));
  }
}
