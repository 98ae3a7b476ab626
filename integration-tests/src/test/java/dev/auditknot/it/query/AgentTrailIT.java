package dev.auditknot.it.query;

import static dev.auditknot.it.query.Shell.run;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.load.Worker;
import dev.auditknot.it.support.Jdk;
import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads what the agent itself writes. */
class AgentTrailIT {
  @TempDir Path directory;

  @Test
  void tailFollowsAcrossRotationAndIntoANewStream() {
    try (Running first = worker().start()) {
      first.send("durable 3").awaitOut("done 1");
      try (Running tail = Shell.start(Jdk.current(), directory, "knot tail audit -f -n 2")) {
        tail.awaitOut("\"n\":2}");
        first.send("async 900");
        tail.awaitOut("\"n\":902,");
        worker("service=other").arguments("strict").run().assertQuiet();
        tail.awaitOut("\"load.strict\",\"outcome\":\"success\"");

        assertThat(
                Pattern.compile("\"n\":(\\d+)")
                    .matcher(tail.out())
                    .results()
                    .map(n -> Integer.valueOf(n.group(1))))
            .containsExactlyElementsOf(IntStream.rangeClosed(1, 902).boxed().toList());
        assertThat(tail.err().lines())
            .isNotEmpty()
            .allMatch(line -> line.contains("signature covers"));
      }
    }
  }

  @Test
  void encryptedSegmentsAreReadWithTheKeyAndNamedWithoutIt() {
    Project.requirePrograms("age-keygen");
    String recipient =
        run(directory, "age-keygen -o key 2>/dev/null; age-keygen -y key").out().strip();
    worker("encrypt.recipient=" + recipient).arguments("async 600").run().assertQuiet();

    assertThat(run(Jdk.JDK_25, directory, "knot query audit --decrypt key").assertQuiet().out())
        .hasLineCount(600);
    run(
            directory,
            "knot anchor audit > anchor && knot verify audit --anchor anchor --strict --decrypt <(cat key)")
        .assertQuiet();
    assertThat(run(directory, "knot verify audit").assertQuiet().out())
        .contains("--decrypt", "encrypted records NOT checked");
    assertThat(run(directory, "knot query audit").assertStatus(2).err())
        .contains("Encrypted, and not read", "with seq 1 to ");
  }

  private Jvm worker(String... options) {
    return Jdk.current()
        .program(Worker.class, directory)
        .environment("AUDITKNOT_ROTATE_SIZE", "64KB")
        .agent(options);
  }
}
