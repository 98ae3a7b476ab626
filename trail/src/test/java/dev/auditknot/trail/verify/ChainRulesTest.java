package dev.auditknot.trail.verify;

import static dev.auditknot.trail.verify.TestStream.plain;
import static dev.auditknot.trail.verify.TestStream.sealed;
import static dev.auditknot.trail.verify.Verdicts.broken;
import static dev.auditknot.trail.verify.Verdicts.sound;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdOutputStream;
import dev.auditknot.trail.verify.Break.Kind;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rules 1 and 5: lines, seqs, hashes, names and checksums. */
class ChainRulesTest {
  @TempDir Path trail;
  private final TestStream stream = TestStream.closed();

  @Test
  void aSoundStreamIsClosedAndSignedToItsEnd() throws IOException {
    StreamReport report = sound(stream.writeTo(trail));

    assertThat(report.status()).isEqualTo(StreamReport.Status.CLOSED);
    assertThat(report.records()).isEqualTo(14);
    assertThat(report.service()).isEqualTo("bank");
    assertThat(report.complete()).isTrue();
    assertThat(report.notes()).extracting(Note::kind).containsExactly(Note.Kind.NO_ANCHOR);
  }

  @Test
  void aChangedRecordIsNamedByFileAndLine() throws IOException {
    Path directory = stream.edit(6, ":105,", ":905,").writeTo(trail);

    Break found = broken(trail, Kind.HASH);

    assertThat(found.file()).isEqualTo(sealed(directory, 6));
    assertThat(found.line()).isEqualTo(2);
    assertThat(found.reason()).contains("seq 6");
  }

  @Test
  void placesStayExactAcrossManyBlocksAndSegments() throws IOException {
    TestStream big = new TestStream();
    for (int i = 0; i < 5; i++) {
      big.events(3000).rotate();
    }
    assertThat(sound(big.writeTo(trail.resolve("a")), big.anchor(7777)).records())
        .isEqualTo(15_006);

    Path directory =
        big.edit(8500, "zoë", "zoe").edit(14_000, "zoë", "zoe").writeTo(trail.resolve("b"));

    assertThat(broken(directory, Kind.HASH))
        .extracting(Break::file, Break::line, Break::seq)
        .containsExactly(sealed(directory, 6004), 2498L, 8501L);
  }

  @Test
  void aSkippedSeqIsABreakThoughTheHashesFit() throws IOException {
    new TestStream().events(2).edit(3, "\"seq\":3", "\"seq\":4").writeTo(trail);

    assertThat(broken(trail, Kind.SEQUENCE).seq()).isEqualTo(4);
  }

  @Test
  void aRecordOfAnotherStreamIsABreakThoughTheHashesFit() throws IOException {
    TestStream open = new TestStream().events(2);
    open.edit(3, open.id, "f".repeat(32)).writeTo(trail);

    assertThat(broken(trail, Kind.RECORD).reason()).contains("another stream");
  }

  @Test
  void theDirectoryBearsTheStreamId() throws IOException {
    Files.move(stream.writeTo(trail), trail.resolve("f".repeat(32)));

    broken(trail, Kind.RECORD);
  }

  @Test
  void aLineThatIsNoRecordIsABreak() throws IOException {
    TestStream.append(plain(stream.writeTo(trail), 11), "\nhello\n");

    assertThat(broken(trail, Kind.RECORD).line()).isEqualTo(6);
  }

  @Test
  void aMissingSegmentIsABreak() throws IOException {
    Files.delete(sealed(stream.writeTo(trail), 6));

    assertThat(broken(trail, Kind.SEQUENCE).reason()).contains("seq 11 follows seq 5");
  }

  @Test
  void aSegmentIsNamedByItsFirstSeq() throws IOException {
    Path directory = stream.writeTo(trail);
    Files.move(plain(directory, 11), plain(directory, 12));

    broken(trail, Kind.SEGMENT_NAME);
  }

  @Test
  void anEmptyNewestSegmentIsNamedByTheNextSeq() throws IOException {
    Files.createFile(plain(stream.writeTo(trail), 16));

    broken(trail, Kind.SEGMENT_NAME);
  }

  @Test
  void onlyTheNewestSegmentMayEndInMidLine() throws IOException {
    TestStream.append(plain(stream.writePlainTo(trail), 6), "{\"audit\"");

    assertThat(broken(trail, Kind.RECORD).line()).isEqualTo(6);
  }

  @Test
  void aStreamWithoutRecordsIsBroken() throws IOException {
    Path directory = new TestStream().writeTo(trail);
    Files.writeString(plain(directory, 1), "");
    broken(trail, Kind.BEGINNING);

    Files.delete(plain(directory, 1));
    broken(trail, Kind.BEGINNING);
    broken(directory, Kind.BEGINNING);
  }

  @Test
  void aChecksumMustMatchItsSegment() throws IOException {
    Path directory = stream.writeTo(trail);
    Files.writeString(Path.of(sealed(directory, 6) + ".sha256"), "0".repeat(64) + "  x\n");

    assertThat(broken(trail, Kind.CHECKSUM).file()).isEqualTo(sealed(directory, 6));
  }

  @Test
  void theChecksumOfTheFormThatDoesNotCountMustMatchToo() throws IOException {
    Path directory = stream.writeTo(trail);
    stream.writePlainTo(trail);
    Files.write(sealed(directory, 1), Zstd.compress(new byte[9]));

    broken(trail, Kind.CHECKSUM);
  }

  @Test
  void aSegmentThatDoesNotUnpackIsABreak() throws IOException {
    Path segment = sealed(stream.writeTo(trail), 6);
    byte[] whole = Files.readAllBytes(segment);
    for (int length : new int[] {2, whole.length - 1, whole.length + 7}) {
      Files.write(segment, Arrays.copyOf(whole, length));
      TestStream.writeChecksum(segment);

      assertThat(broken(trail, Kind.RECORD).reason()).contains("does not unpack");
    }
  }

  @ParameterizedTest
  @ValueSource(chars = {'\n', '\r', 'x'})
  void aSegmentThatUnpacksWithoutEndIsRefusedAtItsStart(char filler) throws IOException {
    Path segment = sealed(stream.writeTo(trail), 6);
    ByteArrayOutputStream frame = new ByteArrayOutputStream();
    try (OutputStream zstd = new ZstdOutputStream(frame)) {
      zstd.write(String.valueOf(filler).repeat(8 << 20).getBytes(UTF_8));
    }
    try (OutputStream out = Files.newOutputStream(segment)) {
      for (int i = 0; i < 10_000; i++) {
        frame.writeTo(out);
      }
    }

    assertThat(broken(trail, Kind.RECORD).reason()).contains("1 MiB");
  }

  @Test
  void keysFileShowsThatTheEndWasCutOff() throws IOException {
    stream.lines.remove(13);
    stream.writeTo(trail);

    assertThat(broken(trail, Kind.END).reason()).contains("seq 14", "cut off");
  }

  @Test
  void keysFileShowsThatTheStopRecordWasReplaced() throws IOException {
    stream.lines.remove(13);
    stream.events(2).writeTo(trail);

    assertThat(broken(trail, Kind.END).reason()).contains("rewritten");
  }

  @Test
  void aSoundStreamInsideABrokenOneDoesNotHideIt() throws IOException {
    Path directory = stream.edit(2, ":101,", ":901,").writeTo(trail);
    new TestStream(5, "").stop().writeTo(directory);

    assertThat(Verifier.verify(directory, VerifyOptions.DEFAULTS).intact()).isFalse();
  }

  @Test
  void aSegmentThatCannotBeReadGivesNoVerdict() throws IOException {
    Path segment = sealed(stream.writeTo(trail), 6);
    Files.move(segment, Path.of(segment + ".age"));
    assertThatThrownBy(() -> sound(trail))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("encrypted");

    Path keys = segment.resolveSibling("keys.jsonl");
    String honest = Files.readString(keys);
    int last = honest.lastIndexOf("\"next_key\"");
    Files.writeString(keys, new StringBuilder(honest).insert(last, "\"encrypted\":true,"));
    assertThatThrownBy(() -> sound(trail)).hasMessageContaining("encrypted");
    Files.writeString(keys, honest);

    Files.createDirectory(segment);
    assertThatThrownBy(() -> sound(trail))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("not a regular file");
  }

  @Test
  void findingNoStreamIsNoSuccess() {
    assertThatThrownBy(() -> sound(trail)).isInstanceOf(NoTrailException.class);
  }
}
