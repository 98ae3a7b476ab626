package dev.auditknot.trail.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Tail;
import dev.auditknot.trail.query.Trail;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FollowingTest {
  @TempDir Path trail;

  private final TestStream stream = new TestStream().events(3);
  private Path directory;
  private Tail tail;
  private List<StreamReport> verdicts;

  @BeforeEach
  void beginWithTheNewestTwo() throws IOException {
    directory = stream.writeTo(trail);
    tail = Trail.at(trail).follow(Filter.ALL, 2);
    assertThat(poll()).containsExactly(3L, 4L);
  }

  @AfterEach
  void close() throws IOException {
    tail.close();
  }

  @Test
  void aLineIsGivenOnceItIsWhole() throws IOException {
    String line = stream.events(1).last();
    TestStream.append(TestStream.plain(directory, 1), line.substring(0, 50));
    assertThat(poll()).isEmpty();
    TestStream.append(TestStream.plain(directory, 1), line.substring(50) + "\n");

    assertThat(poll()).containsExactly(5L);
    assertThat(poll()).isEmpty();
  }

  @Test
  void rotationIsFollowedWithoutVerifyingAnew() throws IOException {
    assertThat(poll()).isEmpty();
    stream.events(1).rotate().events(1).writeTo(trail);

    assertThat(poll()).containsExactly(5L, 7L);
    assertThat(verdicts).isEmpty();
  }

  @Test
  void segmentsThatWereSealedBetweenPollsAreRead() throws IOException {
    stream.events(1).rotate().events(1).rotate().events(1).writeTo(trail);

    assertThat(poll()).containsExactly(5L, 7L, 9L);
    assertThat(verdicts).allMatch(verdict -> verdict.broken() == null);
  }

  @Test
  void pruningThatOutrunsTheReaderIsNoted() throws IOException {
    stream.rotate().events(1).rotate().retention(7).events(1).writeTo(trail);
    Files.delete(TestStream.sealed(directory, 1));
    Files.delete(TestStream.sealed(directory, 6));

    assertThat(poll()).containsExactly(9L);
    assertThat(verdicts.get(0).hasNote(Note.Kind.PRUNED)).isTrue();
  }

  @Test
  void aNewStreamIsGivenFromItsStartOnceItHasOne() throws IOException {
    new TestStream(8, "").events(3).writeTo(trail);

    assertThat(poll()).containsExactly(2L, 3L, 4L);
  }

  @Test
  void cuttingOffWhatWasShownIsABreakThatIsReportedOnce() throws IOException {
    Files.writeString(TestStream.plain(directory, 1), TestStream.text(stream.lines.subList(0, 2)));

    assertThat(poll()).isEmpty();
    assertThat(verdicts.get(0).broken().kind()).isEqualTo(Break.Kind.ANCHOR);
    poll();
    assertThat(verdicts).isEmpty();
  }

  @Test
  void aStreamThatIsRemovedIsABreak() throws IOException {
    Files.move(directory, trail.resolve("elsewhere"));

    poll();

    assertThat(verdicts.get(0).broken().reason()).contains("not there");
  }

  @Test
  void removingTheVeryDirectoryThatIsFollowedIsABreakToo() throws IOException {
    tail.close();
    tail = Trail.at(directory).follow(Filter.ALL, 0);
    poll();
    Files.move(directory, trail.resolve("elsewhere"));

    poll();

    assertThat(verdicts.get(0).broken().reason()).contains("not there");
  }

  @Test
  void aForgedSignatureIsABreak() throws IOException {
    TestStream.append(
        TestStream.plain(directory, 1),
        stream.signedBy(9, "auditknot.checkpoint", "").last() + "\n");

    poll();

    assertThat(verdicts.get(0).broken().kind()).isEqualTo(Break.Kind.SIGNATURE);
  }

  @Test
  void aRecordAfterAStopRecordGetsAVerdictThatCallsItUnsigned() throws IOException {
    stream.stop().events(1).writeTo(trail);

    assertThat(poll()).containsExactly(6L);
    assertThat(Verdicts.note(verdicts.get(0).notes(), Note.Kind.UNSIGNED_TAIL))
        .contains("seq 6", "stop record");
    poll();
    assertThat(verdicts).isEmpty();
  }

  @Test
  void aStoppedStreamIsFollowedAgainAfterARestart() throws IOException {
    stream.stop().writeTo(trail);
    assertThat(poll()).isEmpty();
    assertThat(poll()).isEmpty();

    stream.signed("start", "").events(1).writeTo(trail);
    assertThat(poll()).containsExactly(7L);
  }

  private List<Long> poll() throws IOException {
    List<Long> seqs = new ArrayList<>();
    verdicts = tail.poll(record -> seqs.add(record.seq()));
    return seqs;
  }
}
