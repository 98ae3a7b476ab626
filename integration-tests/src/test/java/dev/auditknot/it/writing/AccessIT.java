package dev.auditknot.it.writing;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.load.Worker;
import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Result;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccessIT {
  @TempDir Path directory;

  @Test
  void readersAreRecordedWhileTheTrailAsksForItAndVerifyNeverWrites() {
    worker().arguments("async 2").run().assertQuiet();
    run("query", "audit");
    Path stream = Checks.onlyStream(trail());

    try (Session running = new Session(worker("access.audit=true"))) {
      running.run("durable 1");
      run("verify", "audit");
      run("anchor", "audit");
      assertThat(Trails.streams(trail())).hasSize(1);

      assertThat(run("query", "audit", "--actor", "main")).hasLineCount(3);
      run("tail", Checks.activeSegment(stream).toString());
      run("history", "audit", "--resource", "Owner:7");
      running.finish().assertQuiet();
    }
    worker().run().assertQuiet();
    run("query", "audit");

    List<JsonNode> accesses = Trails.records(trail(), "auditknot.access");
    assertThat(accesses)
        .extracting(r -> r.at("/detail/command").asText())
        .containsExactly("query", "tail", "history");
    assertThat(accesses.get(0).at("/detail/arguments").toString())
        .isEqualTo("[\"audit\",\"--actor\",\"main\"]");
    assertThat(accesses.get(0).at("/detail/user").asText())
        .isEqualTo(System.getProperty("user.name"));
    assertThat(Trails.records(stream, "auditknot.access")).isEmpty();
    assertThat(Trails.streams(trail())).hasSize(2);
    Checks.assertComplete(trail());
  }

  @Test
  void copyIsLeftAsItIsWithANoteAndACollectorsTrailRecords() {
    worker("access.audit=true").arguments("async 2").run().assertQuiet();
    run("query", "audit");
    String id = Trails.records(trail(), "load.call").get(0).get("stream").asText();
    // It keeps the key of the access stream, and has a state/ such as a forwarder makes.
    shell("cp -r audit copy && rm copy/" + id + "/state/*");
    String files = "find copy -type f | sort | xargs sha256sum";
    String before = shell(files);

    Result result = Jdk.current().auditknot(directory, "query", "copy", "--action", "load.call");

    assertThat(result.assertStatus(0).err()).contains("it is a copy", "left as it is");
    assertThat(result.out()).contains("load.call");
    assertThat(shell(files)).isEqualTo(before);

    shell("mkdir -p copy/collect/locks/" + id + "/state");
    run("query", "copy");
    assertThat(Trails.records(directory.resolve("copy"), "auditknot.access")).hasSize(2);
  }

  private String shell(String script) {
    return Running.shell(directory, script).assertQuiet().out();
  }

  private String run(String... command) {
    return Jdk.current().auditknot(directory, command).assertStatus(0).out();
  }

  private Jvm worker(String... options) {
    return Jdk.current().program(Worker.class, directory).agent(options);
  }

  private Path trail() {
    return directory.resolve("audit");
  }
}
