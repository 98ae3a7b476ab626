package dev.auditknot.trail.verify;

import static dev.auditknot.trail.verify.TestStream.plain;
import static dev.auditknot.trail.verify.TestStream.sealed;
import static dev.auditknot.trail.verify.Verdicts.note;
import static dev.auditknot.trail.verify.Verdicts.sound;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a crash, a restart or a copy leaves behind is no break, and is named where it matters. */
class ToleranceTest {
  @TempDir Path trail;
  private final TestStream stream = TestStream.closed();

  @Test
  void aCopyThroughWindowsChangesNothing() throws IOException {
    Path directory = stream.writePlainTo(trail);
    TestStream.writeChecksum(plain(directory, 1));
    try (Stream<Path> files = Files.list(directory)) {
      for (Path file : files.toList()) {
        Files.writeString(file, "\uFEFF" + Files.readString(file).replace("\n", "\r\n\r\n"));
      }
    }

    assertThat(sound(trail).complete()).isTrue();
  }

  @Test
  void aTornTailMakesAStreamOpen() throws IOException {
    TestStream.append(plain(stream.writeTo(trail), 11), "{\"au\0\0");

    StreamReport report = sound(trail);

    assertThat(report.status()).isEqualTo(StreamReport.Status.OPEN);
    assertThat(note(report.notes(), Note.Kind.TORN_TAIL)).contains("6 bytes");
  }

  @Test
  void theKeysFileMayLagBeTornOrBeMissing() throws IOException {
    Path keys = stream.writeTo(trail).resolve("keys.jsonl");
    Files.writeString(
        keys, TestStream.text(stream.keyLines.subList(0, 3)) + stream.last().substring(0, 150));
    sound(trail);

    Files.delete(keys);
    sound(trail);
  }

  @Test
  void aRotationMayStopBeforeOrAfterTheNextSegmentIsMade() throws IOException {
    Path directory = new TestStream().events(1).rotate().writePlainTo(trail);
    assertThat(sound(trail).lastSeq()).isEqualTo(3);

    Files.delete(plain(directory, 4));
    assertThat(sound(trail).lastSeq()).isEqualTo(3);
  }

  @Test
  void ofTwoFormsThePlainOneCounts() throws IOException {
    Path directory = stream.writePlainTo(trail);
    Files.writeString(sealed(directory, 1), "half written");
    Files.writeString(Path.of(sealed(directory, 6) + ".tmp"), "half written");

    assertThat(note(sound(trail).notes(), Note.Kind.TWO_FORMS)).contains("0001.jsonl counts");
  }

  @Test
  void aSealedNewestSegmentIsNamed() throws IOException {
    TestStream.seal(plain(stream.writeTo(trail), 11));

    assertThat(note(sound(trail).notes(), Note.Kind.SEALED_END)).contains("removed");
  }

  @Test
  void otherFilesAndUnfinishedDirectoriesAreIgnored() throws IOException {
    Files.writeString(stream.writeTo(trail).resolve("Thumbs.db"), "x");
    Files.writeString(plain(Files.createDirectory(trail.resolve("new-1")), 1), "x\n");
    Files.writeString(trail.resolve("f".repeat(32)), "x");

    assertThat(sound(trail).complete()).isTrue();
  }

  @Test
  void aStreamThatIsNamedDirectlyMayLieInAnyFolder() throws IOException {
    Path copy = Files.move(stream.writeTo(trail), trail.resolve("evidence"));

    assertThat(sound(copy, stream.anchor(14)).stream()).isEqualTo(stream.id);
  }

  @Test
  void aCleanRestartLeavesNothingToNote() throws IOException {
    StreamReport report = sound(stream.signed("start", "").events(1).stop().writeTo(trail));

    assertThat(report.notes()).extracting(Note::kind).containsExactly(Note.Kind.NO_ANCHOR);
  }

  @Test
  void aRestartAfterACrashIsNamedWithWhatItTookOver() throws IOException {
    Path directory =
        new TestStream()
            .events(2)
            .signed("start", "")
            .unsigned("auditknot.recover", "\"bytes\":3")
            .stop()
            .writeTo(trail);
    Files.writeString(directory.resolve("0000000000000004.torn"), "{\"a");

    List<Note> notes = sound(trail).notes();

    assertThat(note(notes, Note.Kind.TAKEN_OVER)).contains("2 records, from seq 2");
    assertThat(note(notes, Note.Kind.NO_STOP)).contains("1 time, first before seq 4");
    assertThat(note(notes, Note.Kind.TORN_FILE)).contains("0000000000000004.torn");
  }

  @Test
  void droppedEventsAreAddedUpAndMakeAStreamIncomplete() throws IOException {
    new TestStream()
        .unsigned("auditknot.gap", "\"count\":1200")
        .unsigned("auditknot.gap", "\"count\":34")
        .stop()
        .writeTo(trail);

    StreamReport report = sound(trail);

    assertThat(report.droppedEvents()).isEqualTo(1234);
    assertThat(report.complete()).isFalse();
    assertThat(note(report.notes(), Note.Kind.DROPPED)).contains("1,234 events");
  }

  @Test
  void aStreamThatReplacesAnotherSaysSo() throws IOException {
    new TestStream(0, ",\"previous\":{\"stream\":\"abc\",\"reason\":\"key lost\"}").writeTo(trail);

    assertThat(note(sound(trail).notes(), Note.Kind.PREVIOUS_STREAM)).contains("abc", "key lost");
  }
}
