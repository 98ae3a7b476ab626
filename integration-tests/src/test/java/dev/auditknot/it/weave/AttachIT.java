package dev.auditknot.it.weave;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.weave.Server;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.OnEachJdk;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AttachIT {
  @TempDir Path directory;
  @TempDir Path elsewhere;

  @OnEachJdk
  void classesThatAreAlreadyLoadedAreWoven(Jdk jdk) throws IOException {
    Files.writeString(elsewhere.resolve("my.properties"), "include=com.acme.weave.Server#log");
    try (Running server = jdk.program(Server.class, directory).start()) {
      server.send("before").awaitOut("served before");

      assertThat(attach(server, "include=java.io").assertStatus(2).err()).contains("the JDK");
      assertThat(attach(server, "config=my.properties").assertQuiet().out())
          .contains("is now audited, into " + directory.toRealPath().resolve("audit"));
      assertThat(attach(server).assertStatus(2).err()).contains("is already audited");

      assertThat(server.send("after").finish().assertStatus(0).err()).doesNotContain("auditknot:");
    }

    assertThat(Recorded.in(directory).calls("/detail/line"))
        .containsExactly("handle after", "server.log", "late");
  }

  @Test
  void processThatIsNoJvmIsLeftAlone() {
    try (Running cat = Running.start(directory, Map.of(), List.of("cat"))) {
      cat.send("up").awaitOut("up");

      assertThat(attach(cat).assertStatus(2).err()).contains("is not a Java application");

      cat.finish().assertStatus(0);
    }
  }

  private Result attach(Running target, String... options) {
    return Jdk.current()
        .java(elsewhere)
        .arguments("-jar", Project.JAR.toString(), "attach", target.handle().pid() + "")
        .arguments(options)
        .run();
  }
}
