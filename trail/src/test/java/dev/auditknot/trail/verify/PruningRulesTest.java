package dev.auditknot.trail.verify;

import static dev.auditknot.trail.verify.TestStream.sealed;
import static dev.auditknot.trail.verify.Verdicts.broken;
import static dev.auditknot.trail.verify.Verdicts.note;
import static dev.auditknot.trail.verify.Verdicts.sound;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.verify.Break.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rule 2. The segments begin at seq 1, 4 and 7. */
class PruningRulesTest {
  @TempDir Path trail;
  private final TestStream stream = new TestStream().events(1).rotate().events(2).rotate();

  @Test
  void aRetentionRecordAccountsForWhatIsMissing() throws IOException {
    StreamReport report = sound(without(stream.retention(3).retention(6).stop(), 1, 4));

    assertThat(report.firstSeq()).isEqualTo(7);
    assertThat(report.complete()).isTrue();
    assertThat(note(report.notes(), Note.Kind.PRUNED)).contains("seq 1 to 6");
  }

  @Test
  void aRetentionRecordMayNameASegmentThatIsStillThere() throws IOException {
    assertThat(sound(without(stream.retention(3).retention(6), 1)).firstSeq()).isEqualTo(4);
  }

  @Test
  void deletingMoreThanRetentionDidIsABreak() throws IOException {
    broken(without(stream.retention(3), 1, 4), Kind.BEGINNING);
  }

  @Test
  void theRetentionRecordMustHaveTheRightHash() throws IOException {
    stream.signed("retention", "\"through_seq\":3,\"through_hash\":\"" + stream.hashOf(2) + "\"");

    broken(without(stream, 1), Kind.BEGINNING);
  }

  @Test
  void aForgedRetentionRecordIsABreak() throws IOException {
    stream.signedBy(
        9,
        "auditknot.retention",
        "\"through_seq\":3,\"through_hash\":\"" + stream.hashOf(3) + "\"");

    broken(without(stream, 1), Kind.SIGNATURE);
  }

  @Test
  void aPrunedStreamNeedsItsKeysFromTheFirst() throws IOException {
    stream.keyLines.remove(0);
    Path directory = without(stream.retention(3), 1);
    broken(directory, Kind.KEYS);

    Files.delete(directory.resolve("keys.jsonl"));
    broken(directory, Kind.KEYS);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void eachLineOfTheKeysFileIsChecked(int index) throws IOException {
    stream.keyLines.set(index, stream.keyLines.get(index).replace("bank", "bonk"));

    Break found = broken(without(stream.retention(6), 1, 4), Kind.SIGNATURE);

    assertThat(found.file()).hasFileName("keys.jsonl");
    assertThat(found.line()).isEqualTo(index + 1);
  }

  @Test
  void aKeyChangeCannotBeLeftOut() throws IOException {
    stream.keyLines.remove(1);

    broken(without(stream.retention(6), 1, 4), Kind.SIGNATURE);
  }

  @Test
  void aRepeatedOrTornLineInTheKeysFileDoesNoHarm() throws IOException {
    stream.keyLines.add(1, stream.keyLines.get(1));
    stream.keyLines.add(1, stream.keyLines.get(1).substring(0, 99));

    sound(without(stream.retention(6), 1, 4));
  }

  @Test
  void anAnchorInThePrunedPartPinsTheIdAlone() throws IOException {
    StreamReport report =
        sound(without(stream.retention(3), 1), new Anchor(stream.id, 2, "f".repeat(64)));

    assertThat(report.anchoredThroughSeq()).isZero();
    assertThat(note(report.notes(), Note.Kind.NO_ANCHOR)).contains("only the id");
  }

  /** Leaves the checksum files, as a crash in mid-pruning does. */
  private Path without(TestStream written, long... segments) throws IOException {
    Path directory = written.writeTo(trail);
    for (long firstSeq : segments) {
      Files.delete(sealed(directory, firstSeq));
    }
    return directory;
  }
}
