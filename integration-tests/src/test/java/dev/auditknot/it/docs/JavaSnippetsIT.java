package dev.auditknot.it.docs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.auditknot.it.docs.Page.Block;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles each Java block of the manual as a class of its own, and runs those that record. */
class JavaSnippetsIT {
  /** What the blocks use without declaring it. */
  private static final String SURROUNDINGS =
      """
      public class Surroundings {
        record Card(String number) {}
        record Order(String id, Card card) {}
        record User(boolean mayExport) {}
        Bank bank = new Bank();
        String name = "alice";
        String email = "alice@example.com";
        int writeRows() { return 12; }
        boolean export() { return true; }
      }
      """;

  private static final List<String> VARYING =
      List.of("stream", "seq", "event_id", "ts", "duration_us", "prev_hash");

  @TempDir private static Path built;
  @TempDir private Path directory;

  @BeforeAll
  static void everyBlockCompiles() throws IOException {
    Map<String, String> sources = Acme.bank();
    sources.put("com.acme.Surroundings", SURROUNDINGS);
    Page.manual()
        .flatMap(page -> page.blocks("java"))
        .forEach(block -> sources.put("com.acme." + className(block), asClass(block)));
    sources.put("com.acme.Tour", tour());
    Javac.compile(built.resolve("classes"), sources);
  }

  @OnEachJdk
  void theReadmesMethodGivesTheRecordThatIsShown(Jdk jdk) {
    jdk.java(directory)
        .agent("service=bank")
        .classPath(built.resolve("classes"))
        .arguments("com.acme.Bank")
        .run()
        .assertQuiet();

    List<JsonNode> events = Trails.events(directory.resolve("audit"));
    assertThat(events).hasSize(1);
    for (String page : List.of("README.md", "docs/trail-format.md")) {
      JsonNode shown = Trails.parse(Page.named(page).block("json", "\"audit\":true").text());
      assertThat(steady(shown)).as(page).isEqualTo(steady(events.get(0)));
    }
  }

  @Test
  void theBlocksOnValuesAndTheFacadeRecordWhatTheirPagesSay() {
    String warnings =
        Jdk.current()
            .java(directory)
            .agent("include=com.acme.Bank#close")
            .classPath(built.resolve("classes"))
            .classPath(Javac.classPath())
            .arguments("com.acme.Tour")
            .run()
            .assertStatus(0)
            .err();

    assertThat(warnings.lines()).singleElement().asString().contains("hmac.key-file");
    assertThat(Trails.events(directory.resolve("audit")))
        .extracting(JavaSnippetsIT::summary)
        .containsExactly(
            "bank.close success alice 7 r-1",
            "auth.login denied alice token_expired {\"email\":\"[redacted]\"}",
            "owner.move success 7",
            "account.transfer success alice A-1 {\"amount\":250}",
            "report.export denied",
            "report.export success {\"rows\":12}",
            "account.transfer success bob B-2 {\"receipt\":\"R-1\",\"amount\":5}",
            "order.pay success bob O-1"
                + " {\"card\":\"****1111\",\"receipt\":\"R-1\",\"token\":\"token:ba7816\"}");
  }

  /** Runs the statements of the facade's page in order, then calls the methods that are shown. */
  private static String tour() {
    Page facade = Page.named("docs/facade.md");
    return """
        public class Tour extends Surroundings {
          public static void main(String[] arguments) throws Exception {
            // One block leaves a thread pool running, so the JVM does not end by itself.
            Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> {
              failure.printStackTrace();
              System.exit(1);
            });
            %s
            new %s().export(new User(false));
            new %2$s().export(new User(true));
            new %s().transfer("bob", "B-2", 5);
            new %s().pay("bob", new Order("O-1", new Card("4111111111111111")), "abc");
            System.exit(0);
          }
        }
        """
        .formatted(
            facade
                .blocks("java")
                .filter(block -> !isMethod(block))
                .map(block -> "new " + className(block) + "().run();")
                .collect(Collectors.joining()),
            className(facade.block("java", "boolean export")),
            className(Page.named("docs/selecting.md").block("java", "transfer(")),
            className(Page.named("docs/values.md").block("java", "pay(")));
  }

  private static String asClass(Block block) {
    return "class %s extends Surroundings {\n%s}"
        .formatted(
            className(block),
            isMethod(block)
                ? Javac.withBody(block.text())
                : "void run() throws Exception {\n" + block.text() + "}");
  }

  private static boolean isMethod(Block block) {
    return block.text().startsWith("@");
  }

  /** So that the compiler's message names the page and the line. */
  private static String className(Block block) {
    return block.toString().replaceAll("\\W", "_");
  }

  /** The record's fields in their order, with no value where it differs from run to run. */
  private static String steady(JsonNode record) {
    ObjectNode copy = record.deepCopy();
    VARYING.stream().filter(copy::has).forEach(copy::putNull);
    return copy.toString();
  }

  private static String summary(JsonNode event) {
    return Stream.of(
            "/action /outcome /actor/id /tenant /correlation_id /resource/id /error/kind /detail"
                .split(" "))
        .map(event::at)
        .filter(field -> !field.isMissingNode())
        .map(field -> field.isObject() ? field.toString() : field.asText())
        .collect(Collectors.joining(" "));
  }
}
