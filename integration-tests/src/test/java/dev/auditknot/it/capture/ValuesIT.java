package dev.auditknot.it.capture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.capture.Arguments;
import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ValuesIT {
  private static final String KEY = "0123456789abcdef0123456789abcdef";

  // From sha256sum, and openssl dgst -sha256 -hmac.
  private static final String FINGERPRINT = "token:a7d722";
  private static final String HMAC = "hmac:a6afaf4d303a95625dd04902a32953f6";

  private static final Function<Jdk, Recording> RUN =
      Recording.shared(
          (jdk, directory) -> {
            write(directory.resolve("hmac.key"), (KEY + "\n").getBytes(UTF_8));
            return jdk.program(Arguments.class, directory).agent("hmac.key-file=hmac.key");
          });

  @OnEachJdk
  void knownTypesAreRecordedAsValues(Jdk jdk) {
    assertThat(RUN.apply(jdk).values("known", "/detail/value"))
        .containsExactly(
            "true",
            "'c'",
            "1",
            "-2.5",
            "'NaN'",
            "-9223372036854775808",
            "19.99",
            "100000000000000000000",
            "'DAYS'",
            "'00000000-0000-0001-0000-000000000002'",
            "'2026-01-02'",
            "'1970-01-01T00:00:00Z'",
            "'PT1M30S'",
            "'x'",
            "null",
            "3",
            "[1,2]",
            "['a',null,1]");
  }

  @OnEachJdk
  void otherTypesAreNamedAndNoneOfTheirCodeRuns(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.result().out()).isEmpty();
    assertThat(run.values("trap", "/detail/value"))
        .map(value -> value.replace("com.acme.capture.Traps$", ""))
        .containsExactly(
            "'Plain'",
            "'Money'",
            "'Day'",
            "'Rows'",
            "'Grown'",
            "'java.util.Collections$UnmodifiableList'",
            "'java.util.ImmutableCollections$Map1'",
            "['Plain']",
            "'Plain'",
            "['java.util.ArrayList']");
    assertThat(run.values("trap", "/detail/print")).allMatch(value -> value.contains("[redacted]"));
  }

  @OnEachJdk
  void hugeValuesAreCutAndNamedAndSmallOnesKept(Jdk jdk) {
    Recording run = RUN.apply(jdk);
    JsonNode record = run.one("huge");

    assertThat(run.value("huge", "/truncated"))
        .isEqualTo("['actor.id','detail.text','detail.many','detail.wide']");
    assertThat(record.at("/detail/text").asText()).hasSize(1024);
    assertThat(record.at("/detail/many")).hasSize(100);
    assertThat(record.at("/detail/wide")).isNotEmpty();
    assertThat(record.at("/detail/small").asInt()).isOne();
    assertThat(Trails.lines(run.directory().resolve("audit")))
        .allMatch(line -> line.getBytes(UTF_8).length < 65536);
  }

  @OnEachJdk
  void hostileTextStaysOneStringThatNoTerminalActsOn(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    String expected = Arguments.HOSTILE.replace('\ud800', '\ufffd');
    assertThat(run.one("hostile").at("/detail/text").asText()).isEqualTo(expected);
    assertThat(run.one("hostile").at("/actor/id").asText()).isEqualTo(expected);
    assertThat(run.all("forged")).isEmpty();
    assertThat(Trails.lines(run.directory().resolve("audit")))
        .noneMatch(Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}]").asPredicate());
  }

  @OnEachJdk
  void valuesAreThoseFromBeforeTheCall(Jdk jdk) {
    assertThat(RUN.apply(jdk).value("mutate", "/detail"))
        .isEqualTo("{'list':['a'],'array':[1],'text':'b'}");
  }

  @OnEachJdk
  void pathsReadGettersFieldsAndKeysAndSurviveOneThatThrows(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.value("paths", "/detail"))
        .isEqualTo(
            "{'field':'****1111','getter':16,'flag':true,'key':'7','none':null,'broken':'[unreadable]','last':'[redacted]','file':false}");
    assertThat(run.result().err())
        .contains(
            "broken", "a getter threw java.lang.IllegalStateException", "only its type's name");
  }

  @OnEachJdk
  void eachRedactionHidesTextCharactersBytesAndLists(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.values("redact", "/detail/redact")).hasSize(4).containsOnly("'[redacted]'");
    assertThat(run.values("redact", "/detail/mask"))
        .containsExactly("'****9876'", "'****9876'", "'****'", "['****9876','****']");
    assertThat(run.values("redact", "/detail/length")).containsExactly("18", "18", "18", "2");
    assertThat(run.values("redact", "/detail/fingerprint"))
        .allMatch(value -> value.contains("'" + FINGERPRINT + "'"));
    assertThat(run.values("redact", "/detail/hmac"))
        .allMatch(value -> value.contains("'" + HMAC + "'"));
  }

  @OnEachJdk
  void secretsAreKnownByNameOrTypeAndAppearNowhere(Jdk jdk) {
    Recording run = RUN.apply(jdk);

    assertThat(run.value("names", "/detail").replace("'[redacted]'", "R"))
        .isEqualTo(
            "{'newPassword':R,'pw':R,'API_KEY':R,'typed':R,'blob':R,'tokenCount':3,'tokenizer':'words'}");
    assertThat(run.value("names", "/resource/id")).isEqualTo("'[redacted]'");
    assertThat(run.events() + run.result().err()).doesNotContain(Arguments.SECRET);
  }

  @Test
  void optionsChangeWhatTextBecomes(@TempDir Path directory) {
    Jvm jvm =
        Jdk.current()
            .program(Arguments.class, directory)
            .agent("text.controls=strip", "text.max-length=50", "redact.names=tokenizer");

    Recording run = Recording.of(jvm, directory);

    assertThat(run.one("hostile").at("/detail/text").asText())
        .isEqualTo("a{\"audit\":true,\"action\":\"forged\"}\"\\red\ufffdz");
    assertThat(run.value("hostile", "/truncated")).isEqualTo("['actor.id']");
    assertThat(run.one("huge").at("/detail/text").asText()).hasSize(50);
    assertThat(run.value("names", "/detail/tokenizer")).isEqualTo("'[redacted]'");
    assertThat(run.values("redact", "/detail/hmac"))
        .allMatch(value -> value.contains("[redacted]"));
    assertThat(run.result().err()).containsOnlyOnce("hmac.key-file");
  }

  @Test
  void hashPrintsWhatARecordHolds(@TempDir Path directory) {
    write(
        directory.resolve("key"),
        ("\ufeff" + KEY + "\r\n").getBytes(java.nio.charset.StandardCharsets.UTF_16LE));
    Jvm hmac =
        Jdk.current()
            .java(directory)
            .arguments("-jar", Project.JAR.toString(), "hash", "--key-file", "key");

    assertThat(Jdk.current().auditknot(directory, "hash", Arguments.SECRET).assertQuiet().out())
        .isEqualTo(FINGERPRINT + "\n");
    try (Running running = hmac.start()) {
      assertThat(running.send(Arguments.SECRET + "\r").finish().assertQuiet().out())
          .isEqualTo(HMAC + "\n");
    }
    assertThat(hmac.run().assertStatus(2).err()).contains("no value");
  }

  @Test
  void unusableKeyFileStopsTheJvm(@TempDir Path directory) {
    write(directory.resolve("key"), "short\n".getBytes(UTF_8));

    Result result =
        Jdk.current().program(Arguments.class, directory).agent("hmac.key-file=key").run();

    assertThat(result.assertStatus(2).err())
        .contains("key must hold 16 to 4096 bytes", "openssl rand");
  }

  private static void write(Path file, byte[] content) {
    try {
      Files.write(file, content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
