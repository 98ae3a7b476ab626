package dev.auditknot.it.query;

import static dev.auditknot.it.query.Shell.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueryCommandIT {
  private static final long NINE = Instant.parse("2026-03-01T09:00:00Z").toEpochMilli();

  @TempDir Path directory;
  private Path stream;

  /** A hostile record, then 2,000 plain ones, in two segments. */
  @BeforeEach
  void generate() throws Exception {
    String opening =
        "\"action\":\"account.read\",\"outcome\":\"success\",\"actor\":{\"type\":\"user\",\"id\":";
    try (GeneratedStream writer = new GeneratedStream(directory.resolve("audit"), "bank", NINE)) {
      writer.add(
          NINE, opening + "\"=zoë\\u001b[2J\"},\"detail\":{\"note\":\"" + "山".repeat(90) + "\"}");
      writer.rotate();
      for (int i = 1; i <= 2000; i++) {
        writer.add(NINE + i, opening + (i % 4 == 0 ? "\"bob\"}" : "\"alice\"}"));
      }
      stream = writer.directory;
    }
  }

  @OnEachJdk
  void aTerminalGetsATableThatFitsIt(Jdk jdk) {
    Project.requirePrograms("script");

    String shown =
        run(
                jdk,
                directory,
                "SHELL=bash script -qec 'stty cols 90; knot query audit --until 2026-03-01T09:00:00.001' /dev/null")
            .assertNoFault()
            .out();

    assertThat(shown.lines())
        .containsExactly(
            "TIME (UTC)           ACTOR          ACTION        OUTCOME  RESOURCE  DETAIL",
            "2026-03-01 09:00:00  =zoë\\u001b[2J  account.read  success            {\"note\":\"山山山山山…");
  }

  @Test
  void csvIsUtf8UnderAnyLocaleAndHasNoFormula() {
    String csv =
        run(directory, "LC_ALL=C knot query audit --format CSV --limit 1").assertStatus(0).out();

    assertThat(csv)
        .startsWith("\ufeffts,service,action,")
        .contains("\r\n2026-03-01T09:00:00.000Z,bank,account.read,success,user,'=zoë\\u001b[2J,")
        .hasLineCount(2);
  }

  @Test
  void pagesJoinUpToTheStoredLines() {
    Project.requirePrograms("zstd");
    String script =
        """
        knot query audit --system --limit 1500 > pages 2> first
        knot query audit --system --after "$(sed -n '$s/.*--after //p' first)" >> pages 2> second
        zstd -dcf audit/*/0*[lt] | cmp - pages && tail -qn 1 first second | cut -d';' -f1
        """;

    assertThat(run(directory, script).assertNoFault().out().lines())
        .containsExactly("auditknot: more records match", "auditknot: no more records match yet");
  }

  @Test
  void countsComeMostFrequentFirst() {
    assertThat(
            run(directory, "knot query audit --count-by actor --limit 2")
                .assertNoFault()
                .out()
                .lines())
        .containsExactly(
            "{\"value\":\"alice\",\"count\":1500}", "{\"value\":\"bob\",\"count\":500}");
  }

  @Test
  void exportsServeAsAnchors() {
    String script =
        "for f in ecs ocsf; do knot tail audit -n 1 --format $f > $f; done; knot verify audit --json --anchor ecs --anchor ocsf";

    assertThat(run(directory, script).assertNoFault().out())
        .contains("\"anchored_through_seq\":2002");
  }

  @Test
  void aClosedPipeIsNoErrorAndAFullDiskIsOne() {
    assertThat(run(directory, "knot query audit | head -1").assertNoFault().out()).hasLineCount(1);
    assertThat(run(directory, "knot query audit > /dev/full").assertStatus(2).err())
        .contains("cannot write to standard output");
  }

  @Test
  void aBreakGivesAWarningAndExitStatusOne() {
    Result result =
        run(directory, "sed -i 5s/alice/carol/ audit/*/0*.jsonl; knot query audit --actor bob");

    assertThat(result.assertStatus(1).err()).contains("WARNING", "is BROKEN", "line 6 (seq 9)");
    assertThat(result.out()).hasLineCount(1);
  }

  /** Each unpacks to 64 GiB, which no reader that went on to the end would get through in time. */
  @ParameterizedTest
  @CsvSource({"x, a line is longer than 1 MiB", "'\\n', of empty lines"})
  void anOverlongLineAndAnEndlessSegmentAreRefused(String filler, String reason) {
    Project.requirePrograms("zstd");
    String script =
        """
        head -c 16M /dev/zero | tr '\\0' '%s' | zstd > frames
        for i in $(seq 12); do cat frames frames > more; mv more frames; done
        mv frames audit/%s/0000000000000001.jsonl.zst; knot query audit
        """
            .formatted(filler, stream.getFileName());

    assertThat(run(directory, script).assertStatus(1).err()).contains(reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "knot query audit --since 03/04/2026 | either way round",
        "knot query audit --since 2026-03-01 --until 2026-03-01 | give the next day",
        "knot query audit --outcome refused | success, failure, denied, pending",
        "knot query audit --after 42 | is not STREAM:SEQ",
        "LC_ALL=C knot tail audit --actor zoë | LC_ALL=C.UTF-8"
      })
  void aQuestionThatWouldMatchNothingByMistakeIsRefused(String command, String message) {
    Result result = run(directory, command).assertStatus(2);

    assertThat(result.err()).hasLineCount(1).contains(message);
    assertThat(result.out()).isEmpty();
  }

  @Test
  void bashCompletesAFormat() {
    String script =
        """
        source <(knot completion)
        COMP_WORDS=(auditknot query audit --format o); COMP_CWORD=4; COMP_LINE="${COMP_WORDS[*]}"
        _complete_auditknot 2>/dev/null; echo "${COMPREPLY[*]}"
        """;

    assertThat(run(directory, script).out().strip()).isEqualTo("ocsf");
  }
}
