package dev.auditknot.it.query;

import static dev.auditknot.it.query.Shell.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Slow;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** A million records in 200 streams over two days, read with a heap of 128 MiB. */
@Execution(ExecutionMode.SAME_THREAD)
@Slow
class MillionRecordsIT {
  private static final long START = Instant.parse("2026-03-01T00:00:00Z").toEpochMilli();
  private static final long TWO_DAYS = Duration.ofDays(2).toMillis();
  private static final List<String> ACTIONS =
      List.of("account.transfer", "account.read", "auth.login", "report.export_all");

  /** The options of a query, and the same in jq; {@code $own} is true of the agent's records. */
  private record Question(String options, String jq) {}

  private static final List<Question> QUESTIONS =
      List.of(
          new Question(
              "--actor 'zoë \"7\"' --actor u12",
              "$actor == \"zoë \\\"7\\\"\" or $actor == \"u12\""),
          new Question(
              "--action 'a*.*n*' --outcome Denied,failure --service pods",
              ".service == \"pods\" and .outcome != \"success\" and (.action | test(\"^a.*[.].*n\"))"),
          new Question(
              "--resource account:A-77 --tenant 3",
              ".tenant == \"3\" and .resource == {type: \"account\", id: \"A-77\"}"),
          new Question("--correlation-id r-5", ".correlation_id == \"r-5\""),
          new Question(
              "--where detail.amount=250.0 --where detail.tags=b",
              ".detail.amount == 250 and any(.detail.tags[]; . == \"b\")"),
          new Question(
              "--since '2026-03-02 01:55 +02:00' --until 2026-03-02",
              "$late and .ts < \"2026-03-02\" and ($own | not)"),
          new Question(
              "--system --since 2026-03-02T23:50", "$late and .ts >= \"2026-03-02T23:50\""));

  @TempDir static Path directory;

  @BeforeAll
  static void generate() throws Exception {
    Project.requirePrograms("jq", "zstd");
    Random random = new Random(6);
    write("bank", 500_000, START, TWO_DAYS, random);
    write("shop", 302_000, START, TWO_DAYS, random);
    for (int pod = 0; pod < 198; pod++) {
      write("pods", 1000, START + TWO_DAYS / 2 - 600_000, 1_200_000, random);
    }
  }

  @Test
  void resultsEqualThoseOfJq() throws IOException {
    Files.writeString(
        directory.resolve("questions.jq"),
        IntStream.range(0, QUESTIONS.size())
            .mapToObj(
                i ->
                    "if %s then \"%d\\t\\(tojson)\" else empty end"
                        .formatted(QUESTIONS.get(i).jq(), i))
            .collect(
                Collectors.joining(
                    ", ",
                    ".actor.id as $actor | ($actor == null) as $own | (.ts >= \"2026-03-01T23:55\") as $late | ",
                    "")));
    List<List<String>> found;
    Result jq;
    try (Running running =
        Shell.start(Jdk.current(), directory, "zstd -dcf audit/*/0*[lt] | jq -rf questions.jq")) {
      found = QUESTIONS.stream().map(MillionRecordsIT::ask).toList();
      jq = running.finish().assertQuiet();
    }

    for (int i = 0; i < QUESTIONS.size(); i++) {
      String mark = i + "\t";
      List<String> expected =
          jq.out()
              .lines()
              .filter(line -> line.startsWith(mark))
              .map(line -> line.substring(mark.length()))
              .toList();
      assertThat(found.get(i))
          .as(QUESTIONS.get(i).options())
          .hasSizeGreaterThan(20)
          .isEqualTo(expected);
    }
  }

  @Test
  void allRecordsComeMergedByTime() throws IOException {
    run(
            directory,
            "mkdir tmp; JAVA=-Djava.io.tmpdir=tmp fast query audit | cut -d'\"' -f8,18 > all")
        .assertNoFault();

    Map<String, String> reached = new HashMap<>();
    String merged = "";
    int records = 0;
    try (BufferedReader lines = Files.newBufferedReader(directory.resolve("all"))) {
      for (String line; (line = lines.readLine()) != null; records++) {
        // A stream's times step back, so what must rise is the latest that it has shown.
        String time =
            reached.merge(
                line.substring(0, 32), line.substring(33), (a, b) -> a.compareTo(b) > 0 ? a : b);
        assertThat(time.compareTo(merged)).isNotNegative();
        merged = time;
      }
    }
    assertThat(records).isEqualTo(1_000_000);
    assertThat(reached).hasSize(200);
    assertThat(directory.resolve("tmp")).isEmptyDirectory();
  }

  /** Stream by stream, as jq reads them. The sort is stable, so each one's own order is kept. */
  private static List<String> ask(Question question) {
    return run(directory, "fast query audit " + question.options())
        .assertNoFault()
        .out()
        .lines()
        .sorted(Comparator.comparing(line -> line.substring(0, line.indexOf("\"seq\""))))
        .toList();
  }

  private static void write(String service, int records, long from, long span, Random random)
      throws Exception {
    try (GeneratedStream stream = new GeneratedStream(directory.resolve("audit"), service, from)) {
      for (int i = 1; i <= records; i++) {
        stream.add(from + span * i / records - random.nextInt(5000), fields(random));
        if (i % 40_000 == 0) {
          stream.rotate();
        }
      }
    }
  }

  private static String fields(Random random) {
    int actor = random.nextInt(2000);
    int outcome = random.nextInt(50);
    String more =
        random.nextInt(4) > 0
            ? ""
            : ",\"tenant\":\""
                + random.nextInt(5)
                + "\",\"resource\":{\"type\":\"account\",\"id\":\"A-"
                + random.nextInt(500)
                + "\"},\"detail\":{\"amount\":"
                + random.nextInt(1000)
                + ",\"tags\":[\"a\",\""
                + (char) ('a' + random.nextInt(3))
                + "\"]},\"correlation_id\":\"r-"
                + random.nextInt(3000)
                + "\"";
    return "\"action\":\""
        + ACTIONS.get(random.nextInt(ACTIONS.size()))
        + "\",\"outcome\":\""
        + (outcome == 0 ? "denied" : outcome == 1 ? "failure" : "success")
        + "\",\"actor\":{\"type\":\"user\",\"id\":\""
        + (actor < 10 ? "zoë \\\"" + actor + "\\\"" : "u" + actor)
        + "\"}"
        + more;
  }
}
