package dev.auditknot.it.forward;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.forward.plugin.Unruly;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import dev.auditknot.sink.SinkProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginsIT {
  @TempDir private Path dir;

  @Test
  void theExampleIsBuiltAndRunAsItsReadmeSays() throws IOException {
    String readme = Files.readString(Project.ROOT.resolve("examples/sink/README.md"));
    String script = readme.substring(readme.indexOf("```sh") + 5, readme.lastIndexOf("```"));
    String java = "export PATH=" + Jdk.current().home().resolve("bin") + ":$PATH\n";

    Running.shell(Project.ROOT, "set -e\n" + java + script.replace("$(mktemp -d)", dir.toString()))
        .assertQuiet();

    assertThat(Files.readAllLines(dir.resolve("copy.jsonl")))
        .isNotEmpty()
        .isEqualTo(Trails.lines(dir.resolve("audit")).toList());
  }

  @OnEachJdk
  void aPluginThatThrowsHangsAndLeaksHarmsNeitherTheApplicationNorItsExit(Jdk jdk)
      throws IOException {
    List<String> options =
        App.forwarder(
            "it",
            "unruly",
            "anything",
            "timeout=200ms",
            "property.colour=red",
            "property.sasl.jaas.config=password=\"s3cret-1\";",
            "secret-env.pin=PIN");
    options.add("plugins=" + jar());
    // One JDK ends its main in good order, and the other by an exception.
    boolean fails = jdk == Jdk.JDK_25;
    try (App app = new App(App.jvm(jdk, dir, options).environment("PIN", "s3cret-2"))) {
      app.emit(3).awaitSent();
      assertThat(app.count("errors")).isGreaterThanOrEqualTo(2);
      assertThat(app.count("rejected")).isZero();
      app.running.send(fails ? "fail" : "lag");

      assertThat(app.exit().assertStatus(fails ? 1 : 0).err())
          .doesNotContain("s3cret", "ends with");
    }
    assertThat(Trails.events(dir.resolve("audit"))).hasSize(3);
    assertThat(Trails.records(dir.resolve("audit"), "auditknot.stop")).hasSize(1);
  }

  private Path jar() throws IOException {
    Path jar = dir.resolve("unruly.jar");
    String name = Unruly.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry(name));
      Files.copy(Project.locationOf(Unruly.class).resolve(name), out);
      out.putNextEntry(new JarEntry("META-INF/services/" + SinkProvider.class.getName()));
      out.write(Unruly.class.getName().getBytes(UTF_8));
    }
    return jar;
  }
}
