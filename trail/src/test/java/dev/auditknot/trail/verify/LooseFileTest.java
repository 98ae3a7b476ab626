package dev.auditknot.trail.verify;

import static dev.auditknot.trail.verify.Verdicts.broken;
import static dev.auditknot.trail.verify.Verdicts.note;
import static dev.auditknot.trail.verify.Verdicts.sound;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import dev.auditknot.trail.verify.Break.Kind;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LooseFileTest {
  @TempDir Path folder;
  private final TestStream stream = TestStream.closed();

  @Test
  void streamsAreToldApartAndOtherOutputIsCounted() throws IOException {
    TestStream other = new TestStream(5, "").events(13).edit(4, ":103,", ":903,");
    StringBuilder log = new StringBuilder();
    for (int seq = 1; seq <= 14; seq++) {
      log.append(stream.line(seq) + "\n{\"level\":\"INFO\"}\n" + other.line(seq) + "\n");
    }

    TrailReport report = report(log.toString());

    assertThat(report.streams().get(0).complete()).isTrue();
    assertThat(report.streams().get(1).broken().line()).isEqualTo(15);
    assertThat(note(report.notes(), Note.Kind.SKIPPED_LINES)).contains("14 lines");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "UTF-16BE,false"})
  void theEncodingAndPackingAreDetected(Charset charset, boolean mark) throws IOException {
    TestStream big = new TestStream().events(200).stop();
    byte[] bytes = ((mark ? "\uFEFF" : "") + big.text().replace("\n", "\r\n")).getBytes(charset);
    ByteArrayOutputStream gzipped = new ByteArrayOutputStream();
    for (int from : new int[] {0, bytes.length / 2}) {
      try (OutputStream member = new GZIPOutputStream(gzipped)) {
        member.write(bytes, from, from == 0 ? bytes.length / 2 : bytes.length - from);
      }
    }

    for (byte[] content : List.of(bytes, Zstd.compress(bytes), gzipped.toByteArray())) {
      assertThat(sound(Files.write(folder.resolve("log"), content)).complete()).isTrue();
    }
  }

  @Test
  void aRecordMayStandBehindOtherText() throws IOException {
    List<String> lines = new ArrayList<>();
    stream.lines.forEach(line -> lines.add("2026-03-01T09:00:00Z stdout F " + line));
    lines.set(2, "x".repeat(3 << 20) + stream.line(3));
    lines.set(3, stream.line(4).substring(0, 260) + stream.line(4));

    assertThat(sound(file(TestStream.text(lines))).complete()).isTrue();
  }

  @Test
  void aRecordThatTheApplicationQuotesIsSkippedAndNamed() throws IOException {
    stream.lines.add(3, "seen: " + stream.line(3));
    stream.lines.add(0, "seen: " + new TestStream(5, "").edit(1, "bank", "bonk").last());
    stream.lines.add("seen: " + stream.last().replace("\"v\":1", "\"v\":3"));

    TrailReport report = report(stream.text());

    assertThat(report.streams()).singleElement().matches(StreamReport::complete);
    assertThat(note(report.notes(), Note.Kind.SKIPPED_RECORDS)).contains("3 lines, from line 1 ");
  }

  @Test
  void aChangeBehindPrefixesIsABreak() throws IOException {
    broken(file(stream.edit(6, ":105,", ":905,").text().replaceAll("(?m)^", "app | ")), Kind.HASH);
  }

  @Test
  void aQuotedRecordThatTheStreamNeverHeldIsABreak() throws IOException {
    stream.lines.add(5, "seen: " + stream.line(3).replace(":102,", ":902,"));
    assertThat(broken(file(stream.text()), Kind.SEQUENCE).reason()).contains("differs", "cloned");
  }

  @Test
  void aLogThatWasSavedTwiceIsNamedSo() throws IOException {
    assertThat(broken(file(stream.text() + stream.text()), Kind.SEQUENCE).reason())
        .contains("saved twice");
  }

  @Test
  void aStreamWhoseBeginningIsMissingBehindPrefixesDoesNotHideBehindASoundOne() throws IOException {
    String other = new TestStream(5, "").events(1).last();
    TrailReport report = report((stream.text() + other).replaceAll("(?m)^", "app | "));
    assertThat(report.streams().get(1).broken().kind()).isEqualTo(Kind.BEGINNING);
  }

  @Test
  void aLastRecordThatAKilledProcessLeftUnfinishedIsNoBreak() throws IOException {
    for (int length = 20; length < stream.last().length(); length += 7) {
      String log =
          TestStream.text(stream.lines.subList(0, 13)) + stream.last().substring(0, length);
      assertThat(sound(file(log + "\nKilled\n")).status()).isEqualTo(StreamReport.Status.OPEN);
    }
  }

  @Test
  void cp1252IsReadIfItKeptEveryCharacterAndIsNamedIfNot() throws IOException {
    Charset windows = Charset.forName("windows-1252");
    TestStream western = new TestStream().unsigned("pay", "\"by\":\"zoë €\"").stop();
    assertThat(sound(Files.writeString(folder.resolve("log"), western.text(), windows)).complete())
        .isTrue();

    Path lossy = Files.write(folder.resolve("log"), stream.text().getBytes(windows));
    assertThat(broken(lossy, Kind.HASH).reason()).contains("code page");
    Path misread = file(new String(western.text().getBytes(UTF_8), windows));
    assertThat(broken(misread, Kind.HASH).reason()).contains("code page");
  }

  @Test
  void theLastRecordNeedsNoLineEnd() throws IOException {
    assertThat(sound(file(stream.text().strip())).complete()).isTrue();
  }

  @Test
  void aDamagedRecordIsABreak() throws IOException {
    broken(file(stream.edit(3, "\"seq\":3", "\"seq\": 3").text()), Kind.RECORD);
  }

  @Test
  void aStreamMustBeThereFromItsFirstRecord() throws IOException {
    stream.lines.remove(0);

    broken(file(stream.text()), Kind.BEGINNING);
  }

  @Test
  void aVersionThatIsNotKnownGivesNoVerdict() {
    assertThatThrownBy(() -> report(stream.edit(14, "\"v\":1", "\"v\":3").text()))
        .isInstanceOf(IOException.class)
        .hasMessageContainingAll("line 14", "version 3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n", "hello", "{\"audit\":true,\"v\":1}\n"})
  void aFileWithoutRecordsIsNoTrail(String content) {
    assertThatThrownBy(() -> report(content)).isInstanceOf(NoTrailException.class);
  }

  private TrailReport report(String content) throws IOException {
    return Verifier.verify(file(content), VerifyOptions.DEFAULTS);
  }

  private Path file(String content) throws IOException {
    return Files.writeString(folder.resolve("log"), content);
  }
}
