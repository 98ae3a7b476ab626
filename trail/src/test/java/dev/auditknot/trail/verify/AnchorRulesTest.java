package dev.auditknot.trail.verify;

import static dev.auditknot.trail.verify.Verdicts.anchored;
import static dev.auditknot.trail.verify.Verdicts.broken;
import static dev.auditknot.trail.verify.Verdicts.note;
import static dev.auditknot.trail.verify.Verdicts.sound;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.verify.Break.Kind;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rule 6, and finding the record to anchor. */
class AnchorRulesTest {
  @TempDir Path trail;
  private final TestStream stream = new TestStream().events(5);

  @Test
  void anAnchorPinsWhatIsBeforeItAndNotItself() throws IOException {
    StreamReport report =
        sound(stream.writeTo(trail), stream.anchor(5), stream.anchor(3), stream.anchor(5));

    assertThat(report.anchoredThroughSeq()).isEqualTo(4);
    assertThat(note(report.notes(), Note.Kind.UNSIGNED_TAIL)).contains("seq 5 to 6");
  }

  @Test
  void anAnchorShowsARewrittenUnsignedTail() throws IOException {
    Anchor anchor = stream.anchor(4);
    sound(stream.edit(2, ":101,", ":901,").rechain().writeTo(trail));

    assertThat(broken(trail, Kind.ANCHOR, anchor, stream.anchor(6)).line()).isEqualTo(4);
  }

  @Test
  void anAnchorShowsThatItsOwnRecordWasCutOff() throws IOException {
    Anchor anchor = stream.anchor(6);
    stream.lines.remove(5);

    broken(stream.writeTo(trail), Kind.ANCHOR, anchor);
  }

  @Test
  void anAnchorShowsThatAStreamWasRemoved() throws IOException {
    stream.writeTo(trail);
    TestStream gone = new TestStream(5, "");

    TrailReport report = Verifier.verify(trail, anchored(stream.anchor(1), gone.anchor(1)));

    assertThat(report.streams())
        .filteredOn(each -> each.broken() != null)
        .extracting(StreamReport::stream)
        .containsExactly(gone.id);
  }

  @Test
  void oneStreamIsNotBlamedForTheOthersUnlessNoAnchorKnowsIt() throws IOException {
    Path directory = stream.writeTo(trail);
    Anchor other = new TestStream(5, "").anchor(1);

    TrailReport known = Verifier.verify(directory, anchored(stream.anchor(2), other));

    assertThat(known.intact()).isTrue();
    assertThat(note(known.notes(), Note.Kind.OTHER_ANCHORS)).contains("1 other stream");
    assertThat(Verifier.verify(directory, anchored(other)).intact()).isFalse();
  }

  @Test
  void theNewestRecordIsFoundBehindAnEmptySegmentAndBeforeATornLine() throws IOException {
    TestStream torn = new TestStream(5, "").rotate().events(3);
    TestStream.append(TestStream.plain(torn.writeTo(trail), 3), "{\"audit\":tr");
    stream.rotate().events(1).rotate().writeTo(trail);

    assertThat(Verifier.findNewest(trail, VerifyOptions.DEFAULTS).streams())
        .extracting(StreamReport::newest)
        .containsExactlyInAnyOrder(stream.last(), torn.last());
  }
}
