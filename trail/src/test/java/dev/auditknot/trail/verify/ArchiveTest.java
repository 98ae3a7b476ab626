package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchiveTest {
  private static final String FIRST = "/0000000000000001.jsonl";

  @TempDir Path folder;

  private final TestStream stream = new TestStream().events(2).stop();
  private final byte[] segment = stream.text().getBytes(UTF_8);

  @ParameterizedTest
  @ValueSource(strings = {"", ".", "/srv/büro/ID", "../../ID", "audit\\ID"})
  void aStreamIsFoundAtAnyPathAndNothingIsWritten(String directory) throws IOException {
    for (Form form : List.of(Form.TGZ, Form.ZIP)) {
      Path file =
          write(
              form,
              Map.of(
                  directory.replace("ID", stream.id) + FIRST,
                  segment,
                  "README",
                  new byte[9],
                  "__MACOSX/" + stream.id + "/",
                  new byte[0],
                  "__MACOSX/" + stream.id + "/._keys.jsonl",
                  new byte[9]));

      assertThat(Verdicts.sound(file, stream.anchor(4)).complete()).isTrue();
      assertThat(folder.toFile().list()).containsExactly("backup");
    }
  }

  @Test
  void aBreakIsNamedByItsPathInTheArchive() throws IOException {
    Path file =
        write(
            Form.TAR,
            Map.of(stream.id + FIRST, stream.edit(2, ":101,", ":901,").text().getBytes(UTF_8)));

    assertThat(Verdicts.broken(file, Break.Kind.HASH).file())
        .isEqualTo(Path.of(file + "/" + stream.id + FIRST));
  }

  @Test
  void aStreamWhoseFilesAreGoneIsBroken() throws IOException {
    Verdicts.broken(write(Form.TAR, Map.of(stream.id + "/", new byte[0])), Break.Kind.BEGINNING);
  }

  @Test
  void whatIsAmbiguousIsRefused() throws IOException {
    assertRefused(
        write(
            Form.ZIP, Map.of("a/" + stream.id + FIRST, segment, "b/" + stream.id + FIRST, segment)),
        "two copies of a stream");
    assertRefused(
        write(
            Form.TAR, Map.of("a" + FIRST, segment, "a" + FIRST.toUpperCase(Locale.ROOT), segment)),
        "twice");
    assertRefused(write(Form.ZIP, Map.of("app.log", segment)), "holds no stream");
    assertRefused(tar(new TarArchiveEntry("a" + FIRST, TarConstants.LF_SYMLINK)), "a link");
  }

  @ParameterizedTest
  @EnumSource(names = {"TAR", "TGZ", "TAR_ZST", "ZIP"})
  void aCutArchiveGivesNoVerdict(Form form) throws IOException {
    byte[] whole = form.pack(Map.of(stream.id + FIRST, segment));
    Path file = Files.write(folder.resolve("backup"), Arrays.copyOf(whole, whole.length / 2));

    assertThatThrownBy(() -> Verdicts.sound(file)).isInstanceOf(IOException.class);
  }

  @Test
  void theLimitsHoldBeforeAnythingIsUnpacked() throws IOException {
    TarArchiveEntry huge = new TarArchiveEntry("film");
    huge.setSize(300 << 20);
    byte[] header = new byte[512];
    huge.writeEntryHeader(header);
    assertRefused(Files.write(folder.resolve("backup"), header), "256 MiB");

    TarArchiveEntry wordy = new TarArchiveEntry("wordy");
    wordy.addPaxHeader("comment", "x".repeat(2 << 20));
    assertRefused(tar(wordy), "1 MiB of headers");

    TarArchiveEntry[] many = new TarArchiveEntry[100_001];
    Arrays.fill(many, new TarArchiveEntry("empty"));
    assertRefused(tar(many), "100,000 entries");
  }

  @Test
  void aZipThatUnderstatesASizeIsRefused() throws IOException {
    byte[] zip = Form.ZIP.pack(Map.of(stream.id + FIRST, segment));
    int directory = new String(zip, ISO_8859_1).lastIndexOf("PK\1\2");
    ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN).putInt(directory + 24, 10);

    assertRefused(Files.write(folder.resolve("backup"), zip), "more than the archive says");
  }

  private Path write(Form form, Map<String, byte[]> files) throws IOException {
    return Files.write(folder.resolve("backup"), form.pack(files));
  }

  private Path tar(TarArchiveEntry... entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
      for (TarArchiveEntry entry : entries) {
        entry.setModTime(0);
        tar.putArchiveEntry(entry);
        tar.closeArchiveEntry();
      }
    }
    return Files.write(folder.resolve("backup"), bytes.toByteArray());
  }

  private static void assertRefused(Path file, String cause) {
    assertThatThrownBy(() -> Verdicts.sound(file))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(cause);
  }
}
