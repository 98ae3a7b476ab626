package dev.auditknot.trail.verify;

import static dev.auditknot.trail.verify.TestStream.MINUTE;
import static dev.auditknot.trail.verify.TestStream.pair;
import static dev.auditknot.trail.verify.Verdicts.broken;
import static dev.auditknot.trail.verify.Verdicts.sound;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.verify.Break.Kind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rules 3 and 4, and the identity key. */
class SignatureRulesTest {
  @TempDir Path trail;

  @Test
  void redoingTheHashesFailsTheNextSignature() throws IOException {
    TestStream.closed().edit(6, ":105,", ":905,").rechain().writeTo(trail);

    assertThat(broken(trail, Kind.SIGNATURE).reason()).contains("seq 6 to 10");
  }

  @Test
  void theLastSignatureOfAnOpenStreamIsChecked() throws IOException {
    new TestStream()
        .events(1)
        .checkpoint()
        .events(1)
        .edit(2, ":101,", ":901,")
        .rechain()
        .writeTo(trail);

    assertThat(broken(trail, Kind.SIGNATURE).seq()).isEqualTo(3);
  }

  @Test
  void aBadSignatureIsReportedBeforeALaterBreak() throws IOException {
    TestStream.closed()
        .edit(2, ":101,", ":901,")
        .rechain()
        .edit(12, ":111,", ":911,")
        .writeTo(trail);

    assertThat(broken(trail, Kind.SIGNATURE).seq()).isEqualTo(5);
  }

  @Test
  void aKeyThatWasReplacedSignsNothing() throws IOException {
    new TestStream().rotate().signedBy(0, "auditknot.checkpoint", "").writeTo(trail);

    broken(trail, Kind.SIGNATURE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"start", "checkpoint", "stop", "retention"})
  void aSignedActionWithoutSigIsABreak(String action) throws IOException {
    new TestStream().unsigned("auditknot." + action, "").checkpoint().writeTo(trail);

    assertThat(broken(trail, Kind.SIGNATURE).reason()).contains("has no signature");
  }

  @Test
  void onlyASignedActionChangesTheKey() throws IOException {
    String nextKey = "\"next_key\":\"" + pair(9).verifying().base64() + "\"";
    new TestStream()
        .unsigned("auditknot.gap", nextKey)
        .unsigned("account.transfer", nextKey)
        .signedBy(0, "auditknot.unknown", nextKey)
        .stop()
        .writeTo(trail);

    sound(trail);
  }

  @Test
  void aNextKeyThatIsNoKeyIsABreak() throws IOException {
    new TestStream().signed("checkpoint", "\"next_key\":\"AAAA\"").writeTo(trail);

    assertThat(broken(trail, Kind.RECORD).reason()).contains("next_key");
  }

  @Test
  void renamingTheLastRecordDoesNotShedItsSignature() throws IOException {
    new TestStream().checkpoint().edit(2, "auditknot.checkpoint", "account.close").writeTo(trail);

    broken(trail, Kind.SIGNATURE);
  }

  @Test
  void aSignatureInBase64ThatIsNotCanonicalIsABreak() throws IOException {
    TestStream stream = new TestStream().stop();
    String end = stream.last().substring(stream.last().length() - 5);
    stream.edit(2, end, (char) (end.charAt(0) + 1) + end.substring(1)).writeTo(trail);

    broken(trail, Kind.SIGNATURE);
  }

  @Test
  void theStreamIdIsMadeFromTheFirstKey() throws IOException {
    TestStream forged = new TestStream();
    forged.lines.clear();
    forged
        .signedBy(7, "auditknot.start", "\"key\":\"" + pair(7).verifying().base64() + "\"")
        .writeTo(trail);

    broken(trail, Kind.BEGINNING);
  }

  @Test
  void anUnsignedRecordMayBeAnHourLaterThanTheLastSignedOne() throws IOException {
    TestStream stream =
        new TestStream().later(60 * MINUTE).events(2).later(-900 * MINUTE).events(1);
    sound(stream.writeTo(trail));

    stream.later(900 * MINUTE + 1).events(1).later(-MINUTE).events(1).stop().writeTo(trail);
    assertThat(broken(trail, Kind.UNSIGNED).seq()).isEqualTo(5);
  }

  @Test
  void aCheckpointMovesThatHourOn() throws IOException {
    sound(new TestStream().later(900 * MINUTE).checkpoint().events(1).writeTo(trail));
  }

  @Test
  void theIdentityKeyMustVouchForTheStream() throws IOException {
    byte[] word =
        pair(9).signing().sign(("auditknot stream " + new TestStream().id).getBytes(UTF_8));
    String detail = ",\"identity\":\"" + Base64.getEncoder().encodeToString(word) + "\"";
    Path vouched = new TestStream(0, detail).rotate().events(1).writeTo(trail);
    VerifyOptions identity = VerifyOptions.DEFAULTS.withIdentity(pair(9).verifying());

    assertThat(Verdicts.of(vouched, identity).broken()).isNull();
    assertThat(Verdicts.of(vouched, identity.withLast(1)).broken()).isNull();
    assertThat(
            List.of(
                Verdicts.of(vouched, identity.withIdentity(pair(8).verifying())),
                Verdicts.of(vouched, identity.withIdentity(pair(8).verifying()).withLast(1)),
                Verdicts.of(new TestStream(1, detail).writeTo(trail), identity),
                Verdicts.of(new TestStream(2, "").writeTo(trail), identity)))
        .allSatisfy(report -> assertThat(report.broken().kind()).isEqualTo(Kind.IDENTITY));
  }

  @Test
  void aStreamThatOnlyRecordsReadersNeedsNoIdentityAndSaysSo() throws IOException {
    VerifyOptions identity = VerifyOptions.DEFAULTS.withIdentity(pair(9).verifying());
    TestStream readers =
        new TestStream(0, "", "auditknot.access").unsigned("auditknot.access", "").rotate().stop();

    StreamReport report = Verdicts.of(readers.writeTo(trail), identity);

    assertThat(report.broken()).isNull();
    assertThat(report.hasNote(Note.Kind.NOT_VOUCHED)).isTrue();
  }

  @Test
  void nothingElseCanHideInAStreamOfReaders() throws IOException {
    VerifyOptions identity = VerifyOptions.DEFAULTS.withIdentity(pair(9).verifying());
    Path events =
        new TestStream(1, "", "auditknot.access").rotate().events(2).stop().writeTo(trail);
    Path otherService =
        new TestStream(4, "", "auditknot.access")
            .unsigned("auditknot.access", "")
            .edit(2, "\"service\":\"auditknot.access", "\"service\":\"bank")
            .writeTo(trail);

    assertThat(
            List.of(
                Verdicts.of(events, identity),
                Verdicts.of(events, identity.withLast(1)),
                Verdicts.of(otherService, identity)))
        .allSatisfy(report -> assertThat(report.broken().kind()).isEqualTo(Kind.IDENTITY));
  }
}
