package dev.auditknot.trail.verify;

import static dev.auditknot.trail.verify.TestStream.append;
import static dev.auditknot.trail.verify.TestStream.plain;
import static dev.auditknot.trail.verify.TestStream.sealed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.parallel.Input;
import dev.auditknot.trail.read.source.Source;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveStreamTest {
  private static final int SEGMENTS = 80;
  private static final int SEGMENT_RECORDS = 6;

  @TempDir Path trail;

  @Test
  void aWriterThatRotatesSealsAndPrunesRaisesNoAlarm() throws Exception {
    TestStream stream = new TestStream().events(4).rotate().events(5).rotate();
    Path directory = stream.writeTo(trail);
    Semaphore turns = new Semaphore(0);
    FutureTask<Void> writer =
        new FutureTask<>(
            () -> {
              for (int i = 0; i < SEGMENTS; i++) {
                turns.acquire();
                writeSegment(stream, directory);
              }
              return null;
            });
    Thread thread = new Thread(writer);
    thread.setDaemon(true);
    thread.start();

    while (!writer.isDone()) {
      turns.release(6);
      Verdicts.sound(trail);
      assertThat(Verifier.findNewest(trail, VerifyOptions.DEFAULTS).intact()).isTrue();
    }

    writer.get();
    assertThat(Verdicts.sound(trail).lastSeq()).isEqualTo((SEGMENTS + 2) * SEGMENT_RECORDS);
  }

  @Test
  void aSegmentThatIsSealedAfterTheListingIsReadInItsNewForm() throws IOException {
    Path directory = TestStream.closed().writeTo(trail);

    try (Input input = Input.segment(Source.DISK, directory, SegmentName.plain(6), List.of())) {
      assertThat(input.hold().readAllBytes()).isEqualTo(Files.readAllBytes(sealed(directory, 6)));
      assertThat(input.name().form()).isEqualTo(SegmentName.Form.COMPRESSED);
    }
  }

  @Test
  void aBreakCountsOnlyWhenItShowsTwiceInARow() throws IOException {
    StreamReport sound = Verdicts.sound(TestStream.closed().writeTo(trail));
    Iterator<StreamReport> passing =
        List.of(brokenAt(1), brokenAt(2), brokenAt(1), sound).iterator();
    Iterator<StreamReport> lasting =
        List.of(brokenAt(1), brokenAt(2), brokenAt(2), sound).iterator();

    assertThat(Retry.untilSettled(trail, passing::next)).isSameAs(sound);
    assertThat(Retry.untilSettled(trail, lasting::next).broken().seq()).isEqualTo(2);
  }

  @Test
  void filesThatNeverSettleGiveNoVerdict() {
    Retry.Attempt vanishing =
        () -> {
          throw new NoSuchFileException("segment");
        };

    assertThatThrownBy(() -> Retry.untilSettled(trail, vanishing))
        .hasMessageContaining("verify a copy");
  }

  private StreamReport brokenAt(long seq) {
    return StreamReport.missing(new Anchor("a", seq, "b"), trail);
  }

  /** The agent's steps, in its order, with a failed write that is cut back. */
  private static void writeSegment(TestStream stream, Path directory) throws IOException {
    int firstSeq = stream.lines.size() + 1;
    Path active = plain(directory, firstSeq);
    append(active, stream.retention(firstSeq - 1 - SEGMENT_RECORDS).last() + "\n");
    Path oldest = sealed(directory, firstSeq - 2 * SEGMENT_RECORDS);
    Files.delete(oldest);
    Files.delete(Path.of(oldest + ".sha256"));
    long whole = Files.size(active);
    append(active, stream.last().substring(0, 170));
    try (FileChannel file = FileChannel.open(active, StandardOpenOption.WRITE)) {
      file.truncate(whole);
    }
    stream.events(4).rotate();
    append(active, TestStream.text(stream.lines.subList(firstSeq, stream.lines.size())));
    append(directory.resolve("keys.jsonl"), stream.last() + "\n");
    Files.createFile(plain(directory, firstSeq + SEGMENT_RECORDS));
    TestStream.seal(active);
  }
}
