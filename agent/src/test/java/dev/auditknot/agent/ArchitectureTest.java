package dev.auditknot.agent;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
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
}
