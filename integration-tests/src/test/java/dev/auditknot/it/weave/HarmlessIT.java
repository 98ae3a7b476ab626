package dev.auditknot.it.weave;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.weave.Neighbour;
import com.acme.weave.Observed;
import com.acme.weave.Unweavable;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HarmlessIT {
  @TempDir Path directory;

  @OnEachJdk
  void applicationSeesTheSameAndEveryCallUpToAStackOverflowIsAccountedFor(Jdk jdk) {
    Result bare = jdk.program(Observed.class, directory).run();
    Result audited = jdk.program(Observed.class, directory).agent().arguments("overflow").run();

    String[] parts = audited.assertStatus(0).out().split("calls=");
    assertThat(parts[0]).isEqualTo(bare.out());
    Recorded recorded = Recorded.in(directory);
    assertThat(recorded.calls("/detail")).contains("observed.mixed {a:1,b:2,d:0.5}");
    long written = recorded.calls().stream().filter("observed.recurse"::equals).count();
    long dropped =
        Trails.records(directory.resolve("audit"), "auditknot.gap").stream()
            .mapToLong(gap -> gap.at("/detail/count").asLong())
            .sum();
    assertThat(written).isPositive();
    assertThat(written + dropped).isGreaterThanOrEqualTo(Long.parseLong(parts[1].strip()));
  }

  @Test
  void codeThatCannotBeAuditedRunsAndIsNamed() throws IOException {
    // Each increment takes three bytes, which leaves the method just under the JVM's limit.
    String huge =
        "public int getAsInt() { int i = 0; %s return i; }".formatted("i++;".repeat(21840));
    String wide =
        IntStream.range(0, 700)
            .mapToObj(i -> "public void m%s%s() {}".formatted(i, "x".repeat(100)))
            .collect(Collectors.joining());
    Path classes =
        Packaging.compile(
            directory.resolve("classes"),
            "Huge.java",
            "package huge; public class Huge implements java.util.function.IntSupplier { %s }"
                    .formatted(huge)
                + " class Wide { %s }".formatted(wide));

    Result result =
        Jdk.current()
            .program(Unweavable.class, directory)
            .classPath(classes)
            .agent("include=huge")
            .run();

    assertThat(result.assertStatus(0).out()).isEqualToIgnoringNewLines("21840");
    assertThat(result.err())
        .hasLineCount(5)
        .contains("the subtypes of com.acme.packaged.App$Service may not be audited")
        .contains("huge.Huge cannot be woven")
        .contains("Unweavable$Task#perform is not audited where a lambda")
        .contains("Unweavable$Adopted#perform is not audited, because its code is inherited")
        .contains("Unweavable#outside is native");
    Recorded recorded = Recorded.in(directory);
    assertThat(recorded.calls()).containsExactly("unweavable.fine");
    assertThat(recorded.weaves("failure"))
        .singleElement()
        .asString()
        .contains("huge.Huge", "getAsInt()", "too large");
    assertThat(recorded.wovenMethods()).filteredOn(m -> m.startsWith("huge.Wide#")).hasSize(700);
    assertThat(
            Jdk.current()
                .auditknot(directory, "scan", "classes", "include=huge")
                .assertStatus(2)
                .err())
        .contains("huge.Huge cannot be woven");
  }

  @Test
  void jarWorksUnderAnyNameAndBesideOtherCopiesOfItsLibraries() throws IOException {
    Path renamed = Files.copy(Project.JAR, directory.resolve("some agent (1) #%.bin"));
    Path[] own = Libraries.named("byte-buddy-1", "jackson-core");

    Result result =
        Jdk.current()
            .program(Neighbour.class, directory)
            .classPath(own)
            .options("-javaagent:" + renamed)
            .arguments("picocli/CommandLine.class", "com/github/luben/zstd/Zstd.class")
            .arguments("org/jctools/queues/MessagePassingQueue.class")
            .run();

    assertThat(result.assertQuiet().out().lines()).containsExactly(own[0] + "", own[1] + "");
    assertThat(Recorded.in(directory).calls()).containsExactly("neighbour.main");
  }

  @Test
  void jarShowsTheApplicationNothingButItsLauncher() throws IOException {
    try (JarFile jar = new JarFile(Project.JAR.toFile())) {
      assertThat(jar.stream().map(JarEntry::getName))
          .filteredOn(name -> !name.matches("auditknot-private/.*\\.data"))
          .isNotEmpty()
          .allMatch(
              name ->
                  name.matches(
                      "dev/auditknot/launch/[^/]*|META-INF/(|MANIFEST.MF|LICENSE|third-party/.*)"));
    }
  }
}
