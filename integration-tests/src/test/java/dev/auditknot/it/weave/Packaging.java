package dev.auditknot.it.weave;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.packaged.App;
import com.acme.packaged.AppListener;
import dev.auditknot.Audited;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.spi.ToolProvider;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.springframework.boot.loader.tools.Library;
import org.springframework.boot.loader.tools.LibraryScope;
import org.springframework.boot.loader.tools.Repackager;

/** Compiles and packs the programs that a plain class path cannot stand for. */
final class Packaging {
  private static final Path CLASSES = Project.locationOf(App.class);
  private static final Path API = Project.locationOf(Audited.class);
  private static final String PACKAGE = "com/acme/packaged";

  private Packaging() {}

  /** Compiles one source file into {@code classes}, with no names of parameters. */
  static Path compile(Path classes, String fileName, String source) throws IOException {
    Path file = Files.writeString(Files.createDirectories(classes).resolve(fileName), source);
    String[] arguments = {"-proc:none", "-cp", API.toString(), "-d", classes + "", file + ""};
    assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.out, arguments))
        .isZero();
    return classes;
  }

  /** {@link App} in a folder of its own. */
  static Path folder(Path folder) throws IOException {
    Path target = Files.createDirectories(folder.resolve(PACKAGE));
    for (Path file : Trails.list(CLASSES.resolve(PACKAGE), "App(\\$.*)?\\.class")) {
      Files.copy(file, target.resolve(file.getFileName()));
    }
    return folder;
  }

  /** The main class in BOOT-INF/classes, and what it uses in a nested jar. */
  static Path bootJar(Path directory) throws IOException {
    Path library = zip(directory.resolve("library.jar"), classes("", "App\\$.*"));
    Path jar = zip(directory.resolve("boot.jar"), classes("", "App\\.class"));
    Repackager repackager = new Repackager(jar.toFile());
    repackager.setMainClass(App.class.getName());
    repackager.repackage(
        callback -> callback.library(new Library(library.toFile(), LibraryScope.COMPILE)));
    return jar;
  }

  static Path war(Path directory) throws IOException {
    Map<String, byte[]> entries = classes("WEB-INF/classes/", "App(Listener)?\\.class");
    Path library = zip(directory.resolve("web-library.jar"), classes("", "App\\$.*"));
    entries.put("WEB-INF/lib/library.jar", Files.readAllBytes(library));
    String webXml =
        "<web-app><listener><listener-class>%s</listener-class></listener></web-app>"
            .formatted(AppListener.class.getName());
    entries.put("WEB-INF/web.xml", webXml.getBytes(UTF_8));
    return zip(directory.resolve("app.war"), entries);
  }

  private static Map<String, byte[]> classes(String prefix, String regex) throws IOException {
    Map<String, byte[]> entries = new TreeMap<>();
    for (Path file : Trails.list(CLASSES.resolve(PACKAGE), regex)) {
      entries.put(prefix + PACKAGE + "/" + file.getFileName(), Files.readAllBytes(file));
    }
    return entries;
  }

  private static Path zip(Path file, Map<String, byte[]> entries) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    return file;
  }
}
