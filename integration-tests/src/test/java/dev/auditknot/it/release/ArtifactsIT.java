package dev.auditknot.it.release;

import static java.time.format.DateTimeFormatter.ISO_DATE_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.jar.JarInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What {@code mvn install} takes from each module. */
class ArtifactsIT {
  @Test
  void installedAgentAndPlugInAreTheJarsThatUsersRun() {
    assertThat(Product.AGENT.jar()).hasSameBinaryContentAs(Project.JAR);
    assertThat(Jars.files(Product.KAFKA.jar()))
        .contains("org/apache/kafka/clients/producer/KafkaProducer.class");
  }

  @ParameterizedTest
  @EnumSource
  void jarHasTheLicenceAndNoTimeOfItsBuild(Product product) throws IOException {
    assertThat(Jars.texts(product.jar(), "META-INF/LICENSE"))
        .containsExactly(Files.readString(Project.ROOT.resolve("LICENSE")));
    LocalDateTime fixed =
        LocalDateTime.parse(System.getProperty("project.timestamp"), ISO_DATE_TIME);
    try (ZipFile jar = new ZipFile(product.jar().toFile())) {
      // A zip file has no odd seconds.
      assertThat(jar.stream().map(ZipEntry::getTimeLocal).distinct())
          .allSatisfy(
              time -> assertThat(time).isBetween(fixed.minusSeconds(1), fixed.plusSeconds(1)));
    }
  }

  @ParameterizedTest
  @EnumSource
  void sourcesJarHasEverySource(Product product) throws IOException {
    Path sources = Project.ROOT.resolve(product.module).resolve("src/main/java");
    List<String> names =
        Folders.walk(sources).stream()
            .filter(Files::isRegularFile)
            .map(file -> sources.relativize(file).toString())
            .toList();

    assertThat(Jars.files(product.attached("sources"))).containsAll(names);
  }

  @Test
  void apiJarBeginsWithTheManifestThatNamesItsModule() throws IOException {
    try (JarInputStream jar = new JarInputStream(Files.newInputStream(Product.API.jar()))) {
      assertThat(jar.getManifest().getMainAttributes().getValue("Automatic-Module-Name"))
          .isEqualTo("dev.auditknot");
    }
  }

  @Test
  void javadocHasAPageForEachTypeOfTheApiAndForNoOther() throws Exception {
    assertThat(List.of(Product.API, Product.TRAIL))
        .flatMap(product -> Jars.files(product.attached("javadoc")))
        .filteredOn(page -> page.toString().matches("dev/[a-z/]+/[A-Z][\\w.]*\\.html"))
        .hasSameElementsAs(
            JavaApi.types().stream()
                .map(type -> type.getName().replace('.', '/').replace('$', '.') + ".html")
                .toList());
  }
}
