package dev.auditknot.it.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The trail that each release wrote still verifies, gives the same answers, and continues. */
class FixtureIT {
  /** The options that write the trail {@code erased}. */
  static final String ERASED = "dir=erased,erasure.public-key=test-keys/officer.pub";

  private static final Path FIXTURES = Folders.RESOURCES.resolve("fixtures");
  private static final Duration TEN_YEARS = Duration.ofDays(3653);

  @TempDir Path directory;

  static Stream<String> releases() {
    return Trails.list(FIXTURES, "\\d.*").stream().map(folder -> folder.getFileName().toString());
  }

  /** Those that could erase, archive, and prune a collector's copy. */
  static Stream<String> laterReleases() {
    return releases().filter(release -> !release.equals("0.1.0"));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void commandsGiveTheRecordedAnswers(String release) throws IOException {
    Folders.copy(FIXTURES.resolve(release), directory);
    List<Path> answers = Trails.list(directory.resolve("answers"), ".*");
    assertThat(answers).isNotEmpty();

    for (Path file : answers) {
      String recorded = Files.readString(file);
      String command = recorded.lines().findFirst().orElseThrow();
      assertThat(Answers.to(command, Jdk.current(), directory)).isEqualTo(recorded);
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void continuesTodayWithTheModesThatTheAgentGaveIt(String release) throws IOException {
    Folders.copy(FIXTURES.resolve(release), directory);
    for (Path path : Folders.walk(directory)) {
      boolean sealed =
          path.toString().matches(".*\\.(zst|age|sha256|torn|tsr)")
              || Files.exists(Path.of(path + ".sha256"));
      String mode = Files.isDirectory(path) ? "rwx------" : sealed ? "r--------" : "rw-------";
      Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(mode));
    }

    assertContinues(Jdk.JDK_17, jvm -> jvm);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void continuesInTenYearsWithTheModesOfAPlainCopy(String release) throws IOException {
    Folders.copy(FIXTURES.resolve(release), directory);

    assertContinues(Jdk.JDK_25, jvm -> Clock.startingAt(Instant.now().plus(TEN_YEARS), jvm));
  }

  @ParameterizedTest
  @MethodSource("laterReleases")
  void aCollectorGoesOnInItsLog(String release) throws IOException {
    Folders.copy(FIXTURES.resolve(release), directory);
    Path fleet = directory.resolve("fleet");
    int removals = Trails.records(fleet, "auditknot.removal").size();

    String log =
        Fleet.prune(
            Jdk.current().java(directory),
            () -> Trails.records(fleet, "auditknot.removal").size() > removals);

    String verify = commandOf("verify-fleet");
    assertThat(verify).endsWith(log);
    Jdk.current().auditknot(directory, verify.split(" ")).assertStatus(0);
  }

  /** A cursor that could not be read would hold the segment back, or be recorded as a loss. */
  @ParameterizedTest
  @MethodSource("laterReleases")
  void retentionDeletesWhatTheArchivesCursorHasPassed(String release) throws IOException {
    Folders.copy(FIXTURES.resolve(release), directory);
    Path stream = streamOf("uploaded", directory);
    Path uploaded = Trails.segments(stream).get(0);
    Jvm program =
        Jdk.current()
            .program(Scenes.class, directory)
            .agent("service=uploaded,retention.max-age=2d");

    try (Running running = program.arguments("hold").start()) {
      await().atMost(Duration.ofMinutes(2)).until(() -> Files.notExists(uploaded));
      running.finish().assertStatus(0);
    }

    assertThat(Trails.records(stream, "auditknot.forward")).isEmpty();
  }

  @Test
  void someFixtureHasEachRecordFieldAndFileOfTheFormat() throws Exception {
    Set<String> found = new TreeSet<>();
    for (String release : releases().toList()) {
      for (Path answer : Trails.list(FIXTURES.resolve(release + "/answers"), "everything.*")) {
        for (String line : recorded(answer)) {
          JsonNode record = Trails.parse(line);
          found.add(Trails.action(record));
          for (String value : List.of("/outcome", "/detail/reason", "/detail/purpose")) {
            found.add(Trails.action(record) + "/" + record.at(value).asText());
          }
          found.add(record.path("transaction").asText());
          addNames(record, found);
        }
      }
    }
    Class<?> action = JavaApi.loader().loadClass("dev.auditknot.trail.format.SystemAction");
    for (Object constant : action.getEnumConstants()) {
      assertThat(found)
          .as("a new kind of record needs a new fixture; see docs/releases.md")
          .contains((String) action.getMethod("action").invoke(constant));
    }
    String kinds =
        """
        account.transfer/failure account.transfer/denied account.close/pending committed rolled_back
        auditknot.weave/failure tenant resource error message retryable duration_us source http
        pending_seq remote_addr client_cert_subject correlation_id trace_id span_id truncated auth
        session scopes identity previous purpose idle_since next_key segment encrypted access_audit
        tree pruned_through erasure_key erased auditknot.start/erasure policy impersonator mixed
        auditknot.removal/pruned auditknot.removal/never_held answered_by rpc stomp rpc.request
        entity.create entity.update entity.delete changes old new added removed redacted sql.ddl
        sql.insert sql.update sql.delete sql.merge sql.truncate sql.call rows statements sql_state
        """;
    assertThat(found).contains(kinds.split("\\s"));

    List<Path> files = Folders.walk(FIXTURES);
    String endings =
        ".jsonl .jsonl.sha256 .zst .zst.sha256 .age .age.sha256 keys.jsonl .torn .cursor"
            + " .rejected.jsonl .tsr receipt.jsonl records.zip period.zip";
    assertThat(Stream.of(endings.split(" ")))
        .allMatch(ending -> files.stream().anyMatch(file -> file.toString().endsWith(ending)));
  }

  /** The first stream of the service. */
  static Path streamOf(String service, Path fixture) {
    return Trails.streams(fixture.resolve("audit")).stream()
        .filter(stream -> Trails.records(stream).get(0).get("service").asText().equals(service))
        .findFirst()
        .orElseThrow();
  }

  private void assertContinues(Jdk jdk, UnaryOperator<Jvm> clock) throws IOException {
    List<Path> streams = Trails.streams(directory.resolve("audit"));
    Path bank = streamOf("bank", directory);
    Path vault = streamOf("vault", directory);
    Path access = streamOf("auditknot.access", directory);
    List<String> bankBefore = Trails.lines(bank).toList();
    List<String> before = recorded(directory.resolve("answers/everything.txt"));
    String recipient = Files.readString(directory.resolve("test-keys/age.pub")).strip();

    for (String options :
        List.of("service=bank", "service=vault,access.audit=true,encrypt.recipient=" + recipient)) {
      Jvm program = jdk.program(Scenes.class, directory).agent(options).arguments("transfer");
      assertThat(clock.apply(program).run().assertStatus(0).err().lines())
          .allMatch(warning -> warning.contains("unfinished"));
    }
    try (Inbox inbox = new Inbox(batch -> 200)) {
      clock
          .apply(jdk.java(directory))
          .arguments("-jar", Project.JAR.toString(), "forward", "--once", bank.toString())
          .arguments(inbox.options().split(","))
          .run()
          .assertStatus(0);
      // The cursor was left before the bank's last run.
      assertThat(inbox.taken).isEqualTo(Trails.lines(bank).skip(lastStart(bankBefore)).toList());
    }

    List<String> added = new ArrayList<>(everything(clock.apply(jdk.java(directory))));
    assertThat(added).containsAll(before);
    added.removeAll(before);
    assertThat(added.stream().map(Trails::parse).map(FixtureIT::streamAndAction))
        .contains(
            bank.getFileName() + " account.transfer",
            vault.getFileName() + " auditknot.recover",
            vault.getFileName() + " account.transfer",
            access.getFileName() + " auditknot.access");
    assertThat(Trails.streams(directory.resolve("audit"))).isEqualTo(streams);
    command(clock.apply(jdk.java(directory)), "verify", "audit", "--anchor", "anchors.jsonl");
    if (Files.exists(directory.resolve("erased"))) {
      assertErasedContinues(jdk, clock);
    }
  }

  /** In ten years the certificates of the timestamps have long expired. */
  private void assertErasedContinues(Jdk jdk, UnaryOperator<Jvm> clock) throws IOException {
    Path erased = directory.resolve("erased");
    List<Path> streams = Trails.streams(erased);
    List<String> before = Trails.lines(erased).toList();
    int events = Trails.events(erased).size();

    Jvm program = jdk.program(Scenes.class, directory).agent("service=club", ERASED);
    clock.apply(program).arguments("transfer").run().assertQuiet();

    assertThat(Trails.streams(erased)).isEqualTo(streams);
    assertThat(Trails.lines(erased)).containsAll(before);
    assertThat(Trails.events(erased)).hasSize(events + 1);
    command(clock.apply(jdk.java(directory)), commandOf("verify-erased").split(" "));
  }

  private String commandOf(String answer) throws IOException {
    return Files.readAllLines(directory.resolve("answers/" + answer + ".txt")).get(0);
  }

  private static void addNames(JsonNode node, Set<String> names) {
    node.fieldNames().forEachRemaining(names::add);
    node.forEach(child -> addNames(child, names));
  }

  /** Every record, as the release that wrote it read it. */
  private static List<String> recorded(Path answer) throws IOException {
    return Files.readString(answer).lines().skip(2).toList();
  }

  private static int lastStart(List<String> lines) {
    return lines.stream()
        .map(line -> Trails.action(Trails.parse(line)))
        .toList()
        .lastIndexOf("auditknot.start");
  }

  private static String streamAndAction(JsonNode record) {
    return record.get("stream").asText() + " " + Trails.action(record);
  }

  private static List<String> everything(Jvm jvm) {
    return command(jvm, "query", "audit", "--system").lines().toList();
  }

  private static String command(Jvm jvm, String... arguments) {
    return jvm.arguments("-jar", Project.JAR.toString())
        .arguments(arguments)
        .arguments("--decrypt", "test-keys/age.key")
        .run()
        .assertStatus(0)
        .out();
  }
}
