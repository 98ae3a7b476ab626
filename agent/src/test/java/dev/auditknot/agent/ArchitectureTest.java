package dev.auditknot.agent;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.auditknot");

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.auditknot.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void launcherNeedsOnlyTheJdk() {
    noClasses()
        .that()
        .resideInAPackage("dev.auditknot.launch")
        .should()
        .dependOnClassesThat()
        .resideOutsideOfPackages("java..", "dev.auditknot.launch", "org.jspecify..")
        .check(PRODUCT);
  }

  @Test
  void onlyTheWriterAndTheAccessLogWriteTrails() {
    noClasses()
        .that()
        .resideOutsideOfPackages("..trail.write", "..agent.writer", "..agent.boot")
        .and()
        .doNotHaveSimpleName("AccessLog")
        .should()
        .dependOnClassesThat()
        .haveSimpleName("StreamWriter")
        .check(PRODUCT);
  }

  @Test
  void nothingOutsideTheFoldersDependsOnAFramework() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..agent.frameworks..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..agent.frameworks..")
        .check(PRODUCT);
  }

  @Test
  void theCoreNamesNoFramework() throws IOException {
    Pattern names =
        Pattern.compile(
            "(?i)spring|tomcat|jetty|undertow|servlet|jakarta|kotlin|reactor|mockito|hibernate"
                + "|slf4j|log4j|opentelemetry|cglib");
    try (Stream<Path> files = Files.walk(Path.of("../agent-core/src/main"))) {
      List<Path> sources = files.filter(Files::isRegularFile).toList();
      assertThat(sources).isNotEmpty();
      for (Path source : sources) {
        assertThat(Files.readString(source)).as("%s", source).doesNotContainPattern(names);
      }
    }
  }
}
