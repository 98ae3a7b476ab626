package dev.auditknot.it.verify;

import static dev.auditknot.it.verify.StoredTrails.STREAM;
import static dev.auditknot.it.verify.StoredTrails.path;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerifyCommandIT {
  @TempDir Path directory;

  @Test
  void jsonNamesThePlaceOfABreak() {
    JsonNode report =
        Trails.parse(auditknot("verify", path("edited"), "--json").assertStatus(1).out());

    assertThat(report.get("ok").asBoolean(true)).isFalse();
    assertThat(report.at("/streams/0/stream").asText()).isEqualTo(STREAM);
    assertThat(report.at("/streams/0/break/kind").asText()).isEqualTo("hash");
    assertThat(report.at("/streams/0/break/file").asText()).endsWith("0000000000000009.jsonl.zst");
    assertThat(report.at("/streams/0/break/line").asInt()).isEqualTo(3);
  }

  @Test
  void strictFailsOnAnOpenStreamThatIsIntact() {
    Result result = auditknot("verify", path("torn-tail"), "--strict", "--last", "2", "--json");

    JsonNode report = Trails.parse(result.assertStatus(1).out());
    assertThat(report.get("intact").asBoolean()).isTrue();
    assertThat(report.at("/streams/0/status").asText()).isEqualTo("open");
    assertThat(report.at("/streams/0/first_seq").asInt()).isEqualTo(19);
    assertThat(report.findValuesAsText("kind"))
        .contains("not_read", "torn_tail", "unsigned_tail", "no_anchor");
  }

  @Test
  void anchorPrintsTheNewestRecordAsStored() throws IOException {
    assertThat(auditknot("anchor", path("closed")).assertQuiet().out())
        .isEqualTo(Files.readString(Path.of(path("closed/anchor.jsonl"))));
  }

  @Test
  void anchorsOfAllStreamsShowTheOneThatIsGone() {
    Result result =
        shell(
            """
            auditknot anchor $TRAILS/two-streams > all || exit 9
            auditknot verify $TRAILS/closed --anchor all --anchor $TRAILS/closed/anchor.jsonl
            """);

    assertThat(result.assertStatus(1).out())
        .contains("05d03091d362a35f13451112c93cc5b7: BROKEN", "BROKEN: 1 of 2 streams");
  }

  @Test
  void aStreamWithoutTheIdentityIsBrokenAndThePrivateKeyIsAWrongCall() {
    Project.requirePrograms("openssl");
    shell(
            "openssl genpkey -algorithm ed25519 -out id.pem && openssl pkey -in id.pem -pubout -out id.pub")
        .assertQuiet();

    assertThat(auditknot("verify", path("closed"), "--identity", "id.pub").assertStatus(1).out())
        .contains("does not vouch");
    assertThat(auditknot("verify", path("closed"), "--identity", "id.pem").assertStatus(2).err())
        .contains("-pubout");
  }

  @ParameterizedTest
  @CsvSource({
    "verify ., no trail found in .",
    "verify nowhere, nowhere: no such file",
    "verify . --anchor $TRAILS/expected.tsv, holds no anchor",
    "verfy ., Did you mean",
    "verify $TRAILS/closed > /dev/full, cannot write to standard output"
  })
  void whatGivesNoVerdictIsExitStatusTwo(String arguments, String message) {
    Result result = shell("auditknot " + arguments).assertStatus(2);

    assertThat(result.err()).contains(message).doesNotContain("Exception");
    assertThat(result.out()).isEmpty();
  }

  @Test
  void aNameThatTheLocaleCannotHoldGetsTheFix() {
    Result result = shell("LC_ALL=C auditknot verify $'zo\\xc3\\xab'");

    assertThat(result.assertStatus(2).err()).containsAnyOf("LC_ALL=C.UTF-8", "no such file");
  }

  @Test
  void aZstdLibraryThatCannotLoadIsNoBreak() {
    Result result = shell("JVM_OPTIONS=-Djava.io.tmpdir=nowhere auditknot verify $TRAILS/closed");

    assertThat(result.assertStatus(2).err())
        .contains("zstd library cannot be loaded", "java.io.tmpdir");
  }

  @Test
  void aPipeIsReadAndAClosedPipeKeepsTheVerdict() {
    Project.requirePrograms("zstd");
    Result result =
        shell(
            """
            exec 3> >(true); wait $!
            zstd -dcf $TRAILS/edited/*/0*{zst,jsonl} | auditknot verify /dev/stdin >&3
            """);

    assertThat(result.assertStatus(1).err()).isEmpty();
  }

  @Test
  void aTrailsOwnTextIsShownInUtf8AndHarmless() {
    Result result =
        shell(
            """
            mkdir copy
            head -1 $TRAILS/closed/*/keys.jsonl | sed $'s/bank/zo\\xc3\\xab/' | sed 's/","action/\\\\u001b[2J&/' > copy/0000000000000001.jsonl
            LC_ALL=C auditknot verify copy
            """);

    assertThat(result.assertStatus(1).out()).contains("(zoë\\u001b[2J): BROKEN");
  }

  @Test
  void progressShowsOnATerminalOnlyAndALargeFileFitsASmallHeapOnManyCores() {
    Project.requirePrograms("script", "zstd");
    Result result =
        shell(
            """
            { yes "$(printf %0999d 7)" | head -c 200000000; zstd -dcf $TRAILS/closed/*/0*{zst,jsonl}; } > log
            run='"$JAVA" $QUICK -Xmx128m -XX:ActiveProcessorCount=256 -jar "$JAR" verify log --strict'
            TERM=xterm script -qec "$run" /dev/null > terminal && TERM=xterm script -qec "$run 2>&1 | cat" /dev/null > piped
            grep -c Verifying terminal piped; tail -1 terminal
            """);

    assertThat(result.out()).contains("terminal:1", "piped:0", "OK: 22 records");
  }

  private Result auditknot(String... arguments) {
    return Jdk.current().auditknot(directory, arguments);
  }

  private Result shell(String script) {
    return StoredTrails.shell(directory, script);
  }
}
