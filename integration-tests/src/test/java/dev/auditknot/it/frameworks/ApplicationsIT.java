package dev.auditknot.it.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.container.Host;
import dev.auditknot.it.support.Artifacts;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Sources;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.commons.ClassRemapper;
import net.bytebuddy.jar.asm.commons.Remapper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several applications in one Tomcat, each with its own copies of the frameworks. */
class ApplicationsIT {
  private static final String FIELDS = "action outcome actor.id transaction trace_id";
  private static final String SUPPORT = "org/springframework/transaction/support/";
  private static final String TRACE = "a".repeat(32);

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anIntegrationIsOffOnlyWhereItDoesNotFitAndLetsItsApplicationGo(boolean attached)
      throws IOException {
    List<Path> newest = libraries("7.2.0", "7.1.0", "2.0.20", "3.9.0");
    deploy("whole", newest);
    rename(deploy("unhookable", newest), "triggerAfterCompletion");
    rename(deploy("unreadable", newest), "getResourceMap");
    Jvm jvm = attached ? host(Jdk.JDK_17) : host(Jdk.JDK_25).agent("http.audit=all");

    try (Site site = new Site(jvm, directory)) {
      List<String> all = List.of("whole", "unhookable", "unreadable");
      if (attached) {
        all.forEach(name -> site.send("early", "GET /" + name + "/desk"));
        Jdk.current()
            .auditknot(directory, "attach", site.running.handle().pid() + "", "http.audit=all")
            .assertStatus(0);
      }
      for (String round : List.of("1", "2")) {
        assertThat(visit(site, "whole", round)).isEqualTo(whole("whole"));
        for (String name : List.of("unhookable", "unreadable")) {
          assertThat(visit(site, name, round))
              .containsExactly("work success " + name + " - " + TRACE, "mono denied - - -");
        }
      }
      all.forEach(name -> assertCollected(site, name));

      assertThat(warnings(site))
          .hasSize(2)
          .allMatch(line -> line.contains("Spring's transactions is off for org.apache.catalina"))
          .anyMatch(line -> line.contains("AbstractPlatformTransactionManager#triggerAfterCompl"))
          .anyMatch(line -> line.contains("TransactionSynchronizationManager#getResourceMap"));
      assertThat(failedWeaves()).hasSize(2).allMatch(reason -> reason.contains("does not fit"));
    }
  }

  @Test
  @Slow
  void applicationsOnDifferentVersionsEachGetTheirOwnRecords() throws IOException {
    deploy("new", libraries("7.2.0", "7.1.0", "2.0.20", "3.9.0"));
    deploy("old", libraries("5.7.11", "5.3.31", "1.7.5", "3.3.0.RELEASE"));
    deploy("ancient", libraries("4.1.5.RELEASE", "5.3.31", "1.7.5", "3.0.7.RELEASE"));

    try (Site site = new Site(host(Jdk.JDK_17).agent("http.audit=all"), directory)) {
      for (String round : List.of("1", "2")) {
        assertThat(visit(site, "new", round)).isEqualTo(whole("new"));
        assertThat(visit(site, "old", round)).isEqualTo(whole("old"));
        assertThat(visit(site, "ancient", round))
            .containsExactly("work failure - rolled_back " + TRACE, "mono pending - - -");
      }
      assertCollected(site, "old");
      assertThat(visit(site, "new", "3")).isEqualTo(whole("new"));

      assertThat(warnings(site))
          .hasSize(2)
          .anyMatch(line -> line.contains("Spring Security is off"))
          .anyMatch(line -> line.contains("Reactor is off"));
      assertThat(failedWeaves()).hasSize(2);
    }
  }

  private static List<String> whole(String user) {
    return List.of("work failure " + user + " rolled_back " + TRACE, "mono denied - - -");
  }

  /** The records before the request's own. */
  private static List<String> visit(Site site, String name, String round) {
    assertThat(site.send(name + round, "GET /" + name + "/desk").body()).isEqualTo("refused");
    List<String> records = site.recorded(name + round, FIELDS);
    return records.subList(0, records.size() - 1);
  }

  private static void assertCollected(Site site, String name) {
    assertThat(site.running.send(name).awaitOut(" for " + name).out())
        .contains("collected for " + name);
  }

  private static List<String> warnings(Site site) {
    String err = site.running.finish().assertStatus(0).err();
    return err.lines().filter(line -> line.startsWith("auditknot:")).toList();
  }

  private List<String> failedWeaves() {
    return Trails.records(directory.resolve("audit"), "auditknot.weave").stream()
        .filter(record -> record.get("outcome").asText().equals("failure"))
        .map(record -> record.at("/detail/reason").asText())
        .toList();
  }

  private Jvm host(Jdk jdk) {
    return jdk.program(Host.class, directory)
        .classPath(Libraries.named("tomcat-"))
        .options("-XX:SoftRefLRUPolicyMSPerMB=0");
  }

  private static List<Path> libraries(String security, String spring, String slf4j, String reactor)
      throws IOException {
    return Artifacts.resolve(
        List.of(
            "org.springframework:spring-tx:" + spring,
            "org.springframework.security:spring-security-core:" + security,
            "org.slf4j:slf4j-jdk14:" + slf4j,
            "io.projectreactor:reactor-core:" + reactor));
  }

  /** Gives the application's copy of spring-tx. */
  private Path deploy(String name, List<Path> jars) throws IOException {
    Path inside = directory.resolve("applications/" + name + "/WEB-INF");
    List<Path> classPath = new ArrayList<>(jars);
    classPath.add(Libraries.one("tomcat-embed-core"));
    Sources.compile(
        inside.resolve("classes"),
        classPath,
        source -> source,
        List.of(Sources.PROGRAMS.resolve("Desk.java")));
    Path lib = Files.createDirectories(inside.resolve("lib"));
    for (Path jar : jars) {
      Files.copy(jar, lib.resolve(jar.getFileName()));
    }
    return Trails.list(lib, "spring-tx-.*").get(0);
  }

  /** Makes a version that works, and in which a method has another name. */
  private static void rename(Path jar, String method) throws IOException {
    Remapper names =
        new Remapper(Opcodes.ASM9) {
          @Override
          public String mapMethodName(String owner, String name, String descriptor) {
            return name.equals(method) ? "renamed" : name;
          }
        };
    try (FileSystem zip = FileSystems.newFileSystem(jar)) {
      for (Path file : Trails.list(zip.getPath(SUPPORT), ".*\\.class")) {
        ClassWriter writer = new ClassWriter(0);
        new ClassReader(Files.readAllBytes(file)).accept(new ClassRemapper(writer, names), 0);
        Files.write(file, writer.toByteArray());
      }
    }
  }
}
