package dev.auditknot.it.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.container.Once;
import dev.auditknot.Audited;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Libraries;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Sources;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

class FoldersIT {
  private static final String INDEX = "dev/auditknot/agent/index/frameworks.txt";

  @TempDir Path directory;

  @OnEachJdk
  void anApplicationWithNoFrameworkLoadsOnlyTheOptions(Jdk jdk) throws IOException {
    jdk.program(Once.class, directory)
        .options("-Xlog:class+load:file=loaded.txt:none")
        .agent("http.audit=all", "security.audit=true")
        .run()
        .assertStatus(0);

    assertThat(Trails.events(directory.resolve("audit"))).hasSize(1);
    assertThat(Files.readAllLines(directory.resolve("loaded.txt")))
        .filteredOn(line -> line.startsWith("dev.auditknot.agent.frameworks."))
        .isNotEmpty()
        .allMatch(line -> line.matches("\\S+\\.(Http|Rpc|Auth|Sql|Entity)Options\\b.*"));
  }

  /** Its framework is no web server, and has requests, users, an option and results of its own. */
  @OnEachJdk
  void aNewFolderIsAllThatAFrameworkNeeds(Jdk jdk) throws IOException {
    Path post = Sources.PROGRAMS.resolve("post");
    Path application =
        Sources.compile(
            directory.resolve("application"),
            List.of(),
            s -> s,
            List.of(post.resolve("Office.java")));
    Path jar = jarWith(application, Trails.list(post, "Post.*"));

    jdk.java(directory)
        .options("-javaagent:" + jar + "=post.audit=true")
        .classPath(application)
        .libraries(Audited.class)
        .arguments("com.acme.Office")
        .run()
        .assertQuiet();

    assertThat(Trails.events(directory.resolve("audit")))
        .map(
            r ->
                Site.fields(
                    r, "action outcome error.kind actor.id correlation_id detail.text post"))
        .containsExactly(
            "sort success - ann letter-1 sorted {\"method\":\"deliver\"}",
            "post.request success - ann letter-1 - {\"method\":\"deliver\",\"status\":\"DONE\"}",
            "sort denied no_stamp bob letter-2 returned {\"method\":\"deliver\"}",
            "post.request success - bob letter-2 - {\"method\":\"deliver\",\"status\":\"DONE\"}");
  }

  /** The built jar, and a folder that is compiled and indexed as the build does it. */
  private Path jarWith(Path framework, List<Path> sources) throws IOException {
    List<Path> classPath = new ArrayList<>(List.of(framework, Libraries.one("byte-buddy-1")));
    for (String module : List.of("agent-api", "trail", "agent-core", "agent-frameworks")) {
      classPath.add(Project.ROOT.resolve(module + "/target/classes"));
    }
    Path folder = Sources.compile(directory.resolve("folder"), classPath, s -> s, sources);
    Jdk.current()
        .java(directory)
        .classPath(classPath.toArray(Path[]::new))
        .classPath(folder)
        .arguments("dev.auditknot.agent.frameworks.build.Indexer", folder.toString())
        .run()
        .assertQuiet();
    Path jar = Files.copy(Project.JAR, directory.resolve("extended.jar"));
    try (FileSystem zip = FileSystems.newFileSystem(jar);
        Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = folder.relativize(file).toString();
        Path entry = zip.getPath("auditknot-private/" + name + ".data");
        Files.createDirectories(entry.getParent());
        Files.write(
            entry,
            Files.readAllBytes(file),
            name.equals(INDEX) ? StandardOpenOption.APPEND : StandardOpenOption.CREATE_NEW,
            StandardOpenOption.WRITE);
      }
    }
    return jar;
  }
}
