package dev.auditknot.it.docs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.docs.Page.Block;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the manual's shell lines, and holds what the pages show against what they print. */
@Slow
class ShellSnippetsIT {
  private static final Page AUDITORS = Page.named("docs/auditors.md");
  private static final Page COMMANDS = Page.named("docs/commands.md");

  private static final Set<String> RUN_ELSEWHERE =
      Set.of("README.md", "docs/guide.md", "docs/trail-format.md");

  /** Options of other programs, which the pages mention. */
  private static final Set<String> FOREIGN =
      Set.of("--add-modules", "--delete", "--enable-native-access");

  /** Each block runs once, however many tests look at it. */
  private static final Map<Block, Result> RESULTS = new ConcurrentHashMap<>();

  private static Desk desk;

  @BeforeAll
  static void layOutTheFiles(@TempDir Path directory) throws IOException {
    desk = new Desk(directory);
  }

  /** GuideIT runs the guide, and StoredTrailsIT the format's block. */
  static Stream<Block> blocks() {
    return Page.manual()
        .filter(page -> !RUN_ELSEWHERE.contains(page.name()))
        .flatMap(page -> page.blocks("sh"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("blocks")
  void aBlockRuns(Block block) {
    // The trail is of today, and the pages ask about other times. app.jar has no server.
    assertThat(run(block).err().lines().filter(line -> line.startsWith("auditknot:")))
        .allMatch(
            line ->
                line.matches(
                    ".*(no record of the application matches|go on with --cursor|cannot take effect).*"));
  }

  @Test
  void theReadmesJavaLinesWriteATrailThatVerifies() {
    String lines =
        Page.named("README.md")
            .blocks("sh")
            .flatMap(block -> block.text().replace("\\\n", " ").lines())
            .filter(line -> line.startsWith("java "))
            .collect(Collectors.joining("\n"));

    Result result = desk.run(lines).assertStatus(0);
    assertThat(result.out()).contains("\nOK: ", "\"result\":\"done\"");
    // This app.jar has no server and no database; ShopExampleIT runs one that has.
    assertThat(result.err().lines()).allMatch(line -> line.contains("cannot take effect"));
  }

  @Test
  void eachQuestionOfAnAuditorIsAQuery() {
    String queries =
        Page.find("(?m)^\\|.*\\? \\| `(.*)` \\|$", AUDITORS.text()).stream()
            .map(filters -> "java -jar auditknot.jar query audit " + filters)
            .collect(Collectors.joining("\n"));

    assertThat(desk.run(queries).assertQuiet().out())
        .contains("{\"value\":\"mallory\",\"count\":4}", "\"action\":\"auditknot.start\"");
  }

  @Test
  void theJqRecipesFindWhatIsThere() {
    assertThat(run(AUDITORS.block("sh", ".detail.amount")).out().lines())
        .extracting(line -> Trails.parse(line).get("actor").asText())
        .containsExactly(
            "u-1400", "alice", "u-1400", "alice", "u-1400", "alice", "u-1400", "alice");
    assertThat(run(AUDITORS.block("sh", "zstdcat")).out().lines())
        .extracting(String::strip)
        .containsExactly("4 mallory", "2 u-1400");
    assertThat(run(AUDITORS.block("sh", ".coverage")).out().lines())
        .extracting(line -> Trails.parse(line).get("service").asText())
        .containsExactly("app");
  }

  @Test
  void scanPrintsWhatIsShown() {
    assertThat(run(COMMANDS.block("sh", " scan ")).out())
        .startsWith(COMMANDS.block("", "Audited methods").text());
  }

  @Test
  void verifyPrintsTheJsonThatIsShown() {
    Path stored = Project.ROOT.resolve("integration-tests/src/test/resources/trails/closed");
    String verify = "java -jar auditknot.jar verify '%s' --anchor '%1$s/anchor.jsonl' --json";
    JsonNode printed = Trails.parse(desk.run(verify.formatted(stored)).assertQuiet().out());

    String shown = Trails.parse(COMMANDS.block("json", "\"intact\"").text()).toString();
    assertThat(printed.toString()).matches("\\Q" + shown.replace("…", "\\E.*\\Q") + "\\E");
  }

  @Test
  void theCollectorOfTheManifestsIsCalledRightly() {
    String manifests = Page.named("docs/fleets.md").block("yaml", "collect").text();
    String command = Page.find("command: \\[(.*)]", manifests).get(0).replace(",", "");
    List<String> arguments = Page.find("- (--.*)", manifests);

    assertThat(arguments).isNotEmpty();
    desk.run(command + " " + String.join(" ", arguments)).assertQuiet();
  }

  @Test
  void thePagesNameEachOptionOfTheCommandsAndNoOther() {
    String completion = desk.run("java -jar auditknot.jar completion").assertQuiet().out();
    Set<String> real = options(Page.find("(?:flag|arg)_opts=\"(.*)\"", completion).stream());
    Set<String> named =
        options(Page.manual().flatMap(page -> Page.find("`([^`]*)`", page.prose()).stream()));

    named.removeAll(FOREIGN);
    assertThat(named).containsExactlyInAnyOrderElementsOf(real);
  }

  private static Set<String> options(Stream<String> texts) {
    return texts
        .flatMap(text -> Page.find("(?<!\\S)'?(--[a-z][a-z-]*)", text).stream())
        .collect(Collectors.toCollection(HashSet::new));
  }

  private static Result run(Block block) {
    return RESULTS.computeIfAbsent(block, one -> desk.run(one.text())).assertStatus(0);
  }
}
