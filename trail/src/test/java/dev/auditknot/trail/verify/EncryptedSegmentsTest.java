package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.exceptionfactory.jagged.framework.stream.StandardEncryptingChannelFactory;
import com.exceptionfactory.jagged.x25519.X25519KeyPairGenerator;
import com.exceptionfactory.jagged.x25519.X25519RecipientStanzaWriterFactory;
import dev.auditknot.trail.query.Filter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EncryptedSegmentsTest {
  @TempDir Path trail;

  private static final String ANNOUNCED = ",\"encrypted\":true";

  private final TestStream stream = TestStream.closed(ANNOUNCED);
  private KeyPair key;
  private Path directory;
  private Path second;

  @BeforeEach
  void encryptBothSealedSegments() throws Exception {
    key = new X25519KeyPairGenerator().generateKeyPair();
    directory = stream.writeTo(trail);
    encrypt(1);
    second = encrypt(6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "ISO-8859-1"})
  void anyKeyOfAFileInAnyEncodingOpensThem(String encoding) throws Exception {
    String text =
        "# café\r\n"
            + new X25519KeyPairGenerator().generateKeyPair().getPrivate()
            + "\r\n  "
            + key.getPrivate().toString().toLowerCase(Locale.ROOT)
            + " ";

    assertThat(Verdicts.of(trail, keys(text.getBytes(Charset.forName(encoding)))).complete())
        .isTrue();
  }

  @Test
  void withoutAKeyTheReportSaysWhatWasNotChecked() throws IOException {
    StreamReport report = Verdicts.sound(trail, stream.anchor(3), stream.anchor(12));

    assertThat(List.of(report.records(), report.unreadRecords())).containsExactly(4L, 10L);
    assertThat(report.complete()).isFalse();
    assertThat(Verdicts.note(report.notes(), Note.Kind.ENCRYPTED))
        .contains("2 segments with seq 1 to 10", "their checksums match", "1 anchor");
    assertThat(Answer.to(trail, Filter.ALL).seqs()).containsExactly(11L, 12L, 13L);
  }

  @Test
  void withoutAKeyAChangedOrMissingSegmentIsStillABreak() throws IOException {
    TestStream.append(second, "x");
    Verdicts.broken(trail, Break.Kind.CHECKSUM);
    Files.delete(second);
    Verdicts.broken(trail, Break.Kind.SEQUENCE);
  }

  @Test
  void withoutAKeyOrSoundKeysFileThereIsNoVerdict() throws IOException {
    Path keys = directory.resolve("keys.jsonl");
    Files.writeString(keys, Files.readString(keys).replace("max_ts\":\"2026", "max_ts\":\"2025"));

    assertThatThrownBy(() -> Verdicts.sound(trail)).hasMessageContaining("give --decrypt");
  }

  @Test
  void aSegmentThatIsCutAnywhereIsABreakWhateverItsChecksum() throws IOException {
    byte[] whole = Files.readAllBytes(second);
    VerifyOptions options = keys(key.getPrivate().toString().getBytes(UTF_8));
    for (int length : new int[] {0, 10, 30, 100, 160, 170, 184, 190, 300, whole.length - 1}) {
      TestStream.writeChecksum(Files.write(second, Arrays.copyOf(whole, length)));

      assertThat(Verdicts.of(trail, options).status())
          .as("%d bytes", length)
          .isEqualTo(StreamReport.Status.BROKEN);
    }
  }

  @Test
  void aRetentionRecordThatMayBeEncryptedIsNotMissed() throws Exception {
    directory =
        new TestStream(8, ANNOUNCED)
            .events(1)
            .rotate()
            .later(TestStream.MINUTE)
            .retention(3)
            .rotate()
            .writeTo(trail);
    encrypt(4);
    Files.delete(TestStream.sealed(directory, 1));

    Answer answer = Answer.to(directory, Filter.ALL.until(Instant.parse("2026-03-01T09:00:30Z")));

    assertThat(answer.seqs()).isEmpty();
    assertThat(Verdicts.note(answer.stream().notes(), Note.Kind.BEGINNING_GONE))
        .contains("no retention record that could be read");
  }

  @ParameterizedTest
  @CsvSource({"3, 1, true", "3, 4, false", "0, 1, false"})
  void withoutAKeyTheClosingRecordsShowWhatRetentionDeleted(
      long pruned, long lastDeleted, boolean sound) throws Exception {
    TestStream kept = new TestStream(8, ANNOUNCED).events(1).rotate(0).events(1).rotate(0);
    directory =
        (pruned > 0 ? kept.retention(pruned) : kept.events(1))
            .rotate(pruned)
            .events(1)
            .writeTo(trail);
    for (long first : List.of(1L, 4L, 6L)) {
      Path file = encrypt(first);
      if (first <= lastDeleted) {
        Files.delete(file);
      }
    }

    if (sound) {
      assertThat(Verdicts.sound(directory).hasNote(Note.Kind.PRUNED)).isTrue();
    } else {
      Verdicts.broken(directory, Break.Kind.BEGINNING, kept.anchor(8));
    }
  }

  @Test
  void anUnfinishedPlainFileBesideTheEncryptedOneIsALeftover() throws IOException {
    Files.writeString(TestStream.plain(directory, 6), stream.line(6) + "\n");

    assertThat(Verdicts.sound(trail).unreadRecords()).isEqualTo(10);
    assertThat(Verdicts.of(trail, keys(key.getPrivate().toString().getBytes(UTF_8))).complete())
        .isTrue();
  }

  @Test
  void ofTwoFormsTheOneThatNeedsNoKeyCounts() throws IOException {
    stream.writeTo(trail);

    assertThat(Verdicts.sound(trail).complete()).isTrue();
  }

  @Test
  void aWrongKeyGivesNoVerdictAndIsNeverRepeated() throws Exception {
    String other = new X25519KeyPairGenerator().generateKeyPair().getPrivate().toString();

    assertThatThrownBy(() -> Verdicts.of(trail, keys(other.getBytes(UTF_8))))
        .hasMessageContaining("none of the given keys opens it");
    assertThatThrownBy(() -> keys(other.substring(0, 60).getBytes(UTF_8)))
        .hasMessageEndingWith("key 1 is cut or mistyped; copy it again")
        .hasMessageNotContaining(other.substring(16, 30));
    assertThatThrownBy(() -> keys(key.getPublic().toString().getBytes(UTF_8)))
        .hasMessageContaining("only a public key");
  }

  private VerifyOptions keys(byte[] file) throws IOException {
    return VerifyOptions.DEFAULTS.withSecretKeys(
        SecretKeys.read(List.of(Files.write(trail.resolve("key"), file))));
  }

  private Path encrypt(long firstSeq) throws Exception {
    Path sealed = TestStream.sealed(directory, firstSeq);
    Path encrypted = Path.of(sealed + ".age");
    try (OutputStream out =
        Channels.newOutputStream(
            new StandardEncryptingChannelFactory()
                .newEncryptingChannel(
                    Channels.newChannel(Files.newOutputStream(encrypted)),
                    List.of(
                        X25519RecipientStanzaWriterFactory.newRecipientStanzaWriter(
                            key.getPublic().toString()))))) {
      Files.copy(sealed, out);
    }
    TestStream.writeChecksum(encrypted);
    Files.delete(sealed);
    Files.delete(Path.of(sealed + ".sha256"));
    return encrypted;
  }
}
