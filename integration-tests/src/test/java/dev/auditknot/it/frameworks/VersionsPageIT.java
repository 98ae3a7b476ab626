package dev.auditknot.it.frameworks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Project;
import java.io.IOException;
import java.lang.module.ModuleDescriptor.Version;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

class VersionsPageIT {
  private static final Path PAGE = Project.ROOT.resolve("docs/frameworks.md");
  private static final Pattern TABLE =
      Pattern.compile("(?<=<!-- VersionsPageIT writes this table. -->\n\n)(\\|.*\n)*");

  @Test
  void theTableHasTheVersionsThatAreRun() throws IOException {
    String expected = TABLE.matcher(Files.readString(PAGE)).replaceFirst(table());
    if (System.getProperty("regenerate") != null) {
      Files.writeString(PAGE, expected);
    }

    assertThat(Files.readString(PAGE))
        .as("docs/frameworks.md is out of date; run this test with -Dregenerate")
        .contains(table())
        .isEqualTo(expected);
  }

  @Test
  void eachIntegrationInTheJarIsRunOnTwoVersionsOrMore() throws IOException {
    String index = "auditknot-private/dev/auditknot/agent/index/frameworks.txt.data";
    try (ZipFile jar = new ZipFile(Project.JAR.toFile())) {
      assertThat(new String(jar.getInputStream(jar.getEntry(index)).readAllBytes(), UTF_8).lines())
          .filteredOn(line -> line.startsWith("INTEGRATION "))
          .map(line -> line.split(" ")[2])
          .hasSameElementsAs(
              Stream.of(Stack.Framework.values())
                  .filter(framework -> versionsOf(framework).size() >= 2)
                  .flatMap(framework -> framework.classes.stream())
                  .toList());
    }
  }

  /** From the oldest to the newest. */
  static List<String> versionsOf(Stack.Framework framework) {
    return Stack.all().stream()
        .map(stack -> stack.claims().get(framework))
        .filter(Objects::nonNull)
        .map(Stack::versionIn)
        .sorted(Comparator.comparing(Version::parse))
        .toList();
  }

  /** The newest version of each framework runs on the newest JDK. */
  static Jdk jdkOf(Stack stack) {
    boolean newest =
        stack.claims().entrySet().stream()
            .allMatch(
                claim -> {
                  List<String> versions = versionsOf(claim.getKey());
                  return claim.getValue().endsWith(versions.get(versions.size() - 1));
                });
    return newest ? Jdk.JDK_25 : Jdk.JDK_17;
  }

  private static String table() {
    StringBuilder table =
        new StringBuilder("| Framework | Oldest | Newest | Also run |\n|---|---|---|---|\n");
    for (Stack.Framework framework : Stack.Framework.values()) {
      List<String> versions = versionsOf(framework);
      int last = versions.size() - 1;
      table.append(
          "| %s | %s | %s | %s |\n"
              .formatted(
                  framework.title,
                  versions.get(0),
                  versions.get(last),
                  String.join(", ", versions.subList(1, last))));
    }
    return table.toString();
  }
}
